using System.Buffers.Binary;
using System.Text;

namespace MsiMonitor.Spectra.Bruker.Sqlite;

/// <summary>A database as of one commit. Its pages are copied into memory as they are asked for, from the log if they are in it.</summary>
internal sealed class Snapshot(byte[] header, FileStream database, FileStream? log, IReadOnlyDictionary<uint, long> logged)
{
    public const int HeaderBytes = 100;

    private readonly int _pageBytes = BinaryPrimitives.ReadUInt16BigEndian(header.AsSpan(16)) is var size and not 1 ? size : 65_536;
    private readonly Dictionary<uint, byte[]> _pages = [];
    private readonly Dictionary<string, Table> _tables = new(StringComparer.OrdinalIgnoreCase);

    public List<uint> PagesFromDatabase { get; } = [];

    /// <summary>A page's size without the bytes reserved at its end.</summary>
    public int UsableBytes => _pageBytes - header[20];

    public Encoding Encoding { get; private set; } = Encoding.UTF8;

    public Table this[string name] => Find(name) ?? throw new InvalidDataException($"the index has no table {name}");

    public Table? Find(string name) => _tables.GetValueOrDefault(name);

    /// <summary>Reads the list of tables.</summary>
    public void Open()
    {
        if (_pageBytes < 512 || !int.IsPow2(_pageBytes))
        {
            throw new InvalidDataException("the index is damaged");
        }

        var first = Page(1);
        if (logged.Count == 0 && (long)BinaryPrimitives.ReadUInt32BigEndian(first.AsSpan(28)) * _pageBytes > database.Length)
        {
            throw new InvalidDataException("the index is cut short");
        }

        Encoding = first[59] switch { 2 => Encoding.Unicode, 3 => Encoding.BigEndianUnicode, _ => Encoding.UTF8 };
        foreach (var entry in new BTree(this, root: 1).From(long.MinValue))
        {
            if (entry is ["table", string name, _, long root, string sql])
            {
                _tables[name] = new Table(new BTree(this, checked((uint)root)), sql);
            }
        }
    }

    public byte[] Page(uint number)
    {
        if (!_pages.TryGetValue(number, out var page))
        {
            page = new byte[_pageBytes];
            var isLogged = logged.TryGetValue(number, out var offset);
            if (!isLogged)
            {
                PagesFromDatabase.Add(number);
            }

            _pages[number] = (isLogged ? log!.TryFill(page, offset) : database.TryFill(page, (number - 1L) * _pageBytes))
                ? page
                : throw new InvalidDataException("the index is cut short");
        }

        return page;
    }
}

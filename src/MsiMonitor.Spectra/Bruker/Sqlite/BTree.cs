using System.Buffers.Binary;

namespace MsiMonitor.Spectra.Bruker.Sqlite;

/// <summary>A table's records in key order. The key is the rowid or, in a table WITHOUT ROWID, an integer first column.</summary>
internal sealed class BTree(Snapshot snapshot, uint root)
{
    private const int MaxDepth = 20;
    private const int MaxRecordBytes = 64 << 20;

    /// <summary>The highest rowid, or 0 in an empty table.</summary>
    public long LastKey()
    {
        var node = NodeAt(root, 0);
        for (var depth = 1; !node.IsLeaf; depth++)
        {
            node = NodeAt(node.Child(node.Cells), depth);
        }

        return node.Cells == 0 ? 0 : KeyOf(node, node.Cells - 1);
    }

    public IEnumerable<object?[]> From(long key) => Walk(root, key, 0, []);

    private static InvalidDataException Damaged() => new("the index is damaged");

    private IEnumerable<object?[]> Walk(uint page, long from, int depth, HashSet<uint> visited)
    {
        var node = visited.Add(page) ? NodeAt(page, depth) : throw Damaged();
        var first = 0;
        for (var end = from == long.MinValue ? 0 : node.Cells; first < end;)
        {
            var middle = (first + end) / 2;
            (first, end) = KeyOf(node, middle) < from ? (middle + 1, end) : (first, middle);
        }

        for (var cell = first; cell <= node.Cells; cell++)
        {
            foreach (var record in node.IsLeaf ? [] : Walk(node.Child(cell), from, depth + 1, visited))
            {
                yield return record;
            }

            if (cell < node.Cells && (node.IsLeaf || !node.HasRowids))
            {
                yield return RecordOf(node, cell);
            }
        }
    }

    private Node NodeAt(uint page, int depth) =>
        new Node(snapshot.Page(page), page == 1 ? Snapshot.HeaderBytes : 0) is { Kind: 2 or 5 or 10 or 13 } node && depth <= MaxDepth
            ? node
            : throw Damaged();

    private long KeyOf(Node node, int cell)
    {
        if (!node.HasRowids)
        {
            return RecordOf(node, cell) is [long key, ..] ? key : throw Damaged();
        }

        var at = node.Content(cell);
        var first = RecordFormat.Varint(node.Page, ref at);
        return node.IsLeaf ? RecordFormat.Varint(node.Page, ref at) : first;
    }

    private object?[] RecordOf(Node node, int cell)
    {
        var at = node.Content(cell);
        var size = RecordFormat.Varint(node.Page, ref at) is >= 0 and <= MaxRecordBytes and var bytes ? (int)bytes : throw Damaged();
        long? rowid = node.HasRowids ? RecordFormat.Varint(node.Page, ref at) : null;
        var values = RecordFormat.Decode(Payload(node, at, size), snapshot.Encoding);

        // An INTEGER PRIMARY KEY is stored as the rowid alone. Where Bruker's tables have one, it comes first.
        values[0] ??= rowid;
        return values;
    }

    private ReadOnlySpan<byte> Payload(Node node, int at, int size)
    {
        var usable = snapshot.UsableBytes;
        var most = node.HasRowids ? usable - 35 : ((usable - 12) * 64 / 255) - 23;
        if (size <= most)
        {
            return node.Page.AsSpan(at, size);
        }

        var least = ((usable - 12) * 32 / 255) - 23;
        var local = least + ((size - least) % (usable - 4)) is var share && share <= most ? share : least;
        var payload = new byte[size];
        node.Page.AsSpan(at, local).CopyTo(payload);
        var next = BinaryPrimitives.ReadUInt32BigEndian(node.Page.AsSpan(at + local));
        for (var filled = local; filled < size; filled += usable - 4)
        {
            var overflow = snapshot.Page(next);
            overflow.AsSpan(4, Math.Min(usable - 4, size - filled)).CopyTo(payload.AsSpan(filled));
            next = BinaryPrimitives.ReadUInt32BigEndian(overflow);
        }

        return payload;
    }

    private readonly record struct Node(byte[] Page, int Start)
    {
        public byte Kind => Page[Start];

        public bool IsLeaf => (Kind & 8) != 0;

        public bool HasRowids => (Kind & 1) != 0;

        public int Cells => BinaryPrimitives.ReadUInt16BigEndian(Page.AsSpan(Start + 3));

        /// <summary>The child to the left of a cell or, past the last cell, the rightmost.</summary>
        public uint Child(int cell) => BinaryPrimitives.ReadUInt32BigEndian(Page.AsSpan(cell == Cells ? Start + 8 : Offset(cell)));

        public int Content(int cell) => Offset(cell) + (IsLeaf ? 0 : 4);

        private int Offset(int cell) => BinaryPrimitives.ReadUInt16BigEndian(Page.AsSpan(Start + (IsLeaf ? 8 : 12) + (2 * cell)));
    }
}

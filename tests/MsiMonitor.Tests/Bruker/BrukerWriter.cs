using Microsoft.Data.Sqlite;
using ZstdSharp;

namespace MsiMonitor.Tests.Bruker;

/// <summary>Stands in for the instrument: writes a .d folder through SQLite itself, in WAL mode, one transaction a frame.</summary>
/// <remarks>Its calibration is m/z = (index / 1000)². Frames lie 50 ms and 20 µm apart.</remarks>
internal sealed class BrukerWriter : IDisposable
{
    private readonly SqliteConnection _index;
    private readonly FileStream _bin;
    private readonly Compressor _zstd = new(1);
    private readonly MemoryStream _unflushed = new();

    public BrukerWriter(string folder, string kind = "tsf", string pragmas = "")
    {
        Directory.CreateDirectory(folder);
        IndexPath = Path.Combine(folder, $"analysis.{kind}");
        _bin = new FileStream(IndexPath + "_bin", FileMode.Create, FileAccess.Write, FileShare.ReadWrite, 0);
        _bin.Write(new byte[64]);
        _index = new SqliteConnection($"Data Source={IndexPath};Pooling=False");
        _index.Open();
        Execute($"""
            {pragmas}; PRAGMA journal_mode = WAL; PRAGMA synchronous = OFF; BEGIN;
            CREATE TABLE GlobalMetadata (Key TEXT PRIMARY KEY, Value TEXT);
            INSERT INTO GlobalMetadata VALUES ('Description', hex(zeroblob(9000))), ('ClosedProperly', '0'),
                ('TimsCompressionType', '{(kind == "tsf" ? 3 : 2)}'), ('InstrumentSerialNumber', 'µ-42'),
                ('AcquisitionDateTime', '2024-05-06T07:08:09.000+02:00');
            CREATE TABLE MzCalibration (Id INTEGER PRIMARY KEY, ModelType, DigitizerTimebase REAL, -- in ns, (see below
                DigitizerDelay REAL, T1 REAL, T2 REAL, dC1 REAL, dC2 REAL, C0, C1, C2, C3, C4);
            INSERT INTO MzCalibration VALUES (1, 1, 1, 0, 25, 24, 20, 0, 0, 1e6, 0, 0, 0);
            CREATE TABLE Frames (Id INTEGER PRIMARY KEY, Time REAL, Polarity CHAR(1) CHECK (Polarity IN ('+', '-')), TimsId INTEGER,
                NumPeaks INTEGER, MzCalibration INTEGER, T1 REAL, T2 REAL, ScanMode INTEGER, MsMsType INTEGER);
            CREATE TABLE MaldiFrameInfo (Frame INTEGER PRIMARY KEY, RegionNumber, XIndexPos, YIndexPos, LaserPower, MotorPositionX REAL);
            CREATE TABLE PropertyDefinitions (Id INTEGER PRIMARY KEY, PermanentName TEXT);
            INSERT INTO PropertyDefinitions VALUES (1, 'Other'), (2, 'Vacuum_CurrentFore');
            CREATE TABLE FrameProperties (Frame INTEGER, Property INTEGER, Value, PRIMARY KEY (Frame, Property)) WITHOUT ROWID;
            COMMIT;
            """);
    }

    public string IndexPath { get; }

    public int Frames { get; set; }

    /// <summary>Of the frames that follow.</summary>
    public char Polarity { get; set; } = '+';

    public int MsMsType { get; set; }

    /// <summary>Keeps the frames' data back until <see cref="Flush"/>, so that the index is ahead of them.</summary>
    public bool IsBuffering { get; set; }

    public void Execute(string sql)
    {
        using var command = _index.CreateCommand();
        command.CommandText = sql;
        command.ExecuteNonQuery();
    }

    public void AddLines(int x, int y, double[] mz, double[] heights, int region = 0, double[]? widths = null)
    {
        byte[] plain =
        [
            .. mz.SelectMany(one => BitConverter.GetBytes(1000 * Math.Sqrt(one))),
            .. heights.Concat(widths ?? []).SelectMany(height => BitConverter.GetBytes((float)height)),
        ];
        var packed = mz.Length == 0 ? [] : _zstd.Wrap(plain).ToArray();
        Add(x, y, region, mz.Length, packed.Length, [.. packed, .. "a profile"u8]);
    }

    /// <summary>Adds a TDF frame from its 32-bit words, of which the first is the number of scans.</summary>
    public void AddScans(int x, int y, params int[] words)
    {
        byte[] planes = [.. Enumerable.Range(0, 4).SelectMany(plane => words.Select(word => (byte)(word >> (8 * plane))))];
        Add(x, y, 0, (words.Length - words[0]) / 2, words[0], _zstd.Wrap(planes).ToArray());
    }

    public void Flush()
    {
        _unflushed.WriteTo(_bin);
        _unflushed.SetLength(0);
    }

    public void Finish(string journalMode = "DELETE")
    {
        Flush();
        Execute($"REPLACE INTO GlobalMetadata VALUES ('ClosedProperly', '1'); PRAGMA journal_mode = {journalMode}");
        Dispose();
    }

    public void Dispose()
    {
        _index.Dispose();
        _bin.Dispose();
        _zstd.Dispose();
    }

    private void Add(int x, int y, int region, int peaks, int second, byte[] data)
    {
        var (id, offset) = (++Frames, _bin.Length + _unflushed.Length);
        _unflushed.Write([.. BitConverter.GetBytes(data.Length + 8), .. BitConverter.GetBytes(second), .. data]);
        if (!IsBuffering)
        {
            Flush();
        }

        Execute($"""
            BEGIN;
            INSERT INTO Frames VALUES ({id}, {id} * 0.05, '{Polarity}', {offset}, {peaks}, 1, 25, 24, 20, {MsMsType});
            INSERT INTO MaldiFrameInfo VALUES ({id}, {region}, {x}, {y}, 70, {x} * 20);
            INSERT INTO FrameProperties VALUES ({id}, 1, zeroblob(300)), ({id}, 2, {id});
            COMMIT;
            """);
    }
}

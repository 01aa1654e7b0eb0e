using System.Collections.Frozen;

namespace MsiMonitor.Spectra.Imzml.Arrays;

/// <summary>How an array is encoded: a numeric packing, then a general-purpose compression. The default is neither.</summary>
internal readonly record struct Codec(Packing Packing, Compression Compression)
{
    public static FrozenDictionary<CvTerm, Codec> ByTerm { get; } = new Dictionary<int, Codec>
    {
        [1000574] = new(Packing.None, Compression.Zlib),
        [1003780] = new(Packing.None, Compression.Zstd),
        [1003781] = new(Packing.None, Compression.ShuffledZstd),
        [1003782] = new(Packing.None, Compression.DictionaryZstd),
        [1003783] = new(Packing.Linear, Compression.Zstd),
        [1003784] = new(Packing.PositiveInteger, Compression.Zstd),
        [1003785] = new(Packing.ShortLoggedFloat, Compression.Zstd),
        [1002312] = new(Packing.Linear, Compression.None),
        [1002313] = new(Packing.PositiveInteger, Compression.None),
        [1002314] = new(Packing.ShortLoggedFloat, Compression.None),
        [1002746] = new(Packing.Linear, Compression.Zlib),
        [1002747] = new(Packing.PositiveInteger, Compression.Zlib),
        [1002748] = new(Packing.ShortLoggedFloat, Compression.Zlib),
        [-1005001] = new(Packing.None, Compression.Xz),
        [-1005002] = new(Packing.None, Compression.Lz4),
        [-1005003] = new(Packing.None, Compression.Zstd),
        [-1005004] = new(Packing.Linear, Compression.Xz),
        [-1005005] = new(Packing.PositiveInteger, Compression.Xz),
        [-1005006] = new(Packing.ShortLoggedFloat, Compression.Xz),
        [-1005007] = new(Packing.Linear, Compression.Lz4),
        [-1005008] = new(Packing.PositiveInteger, Compression.Lz4),
        [-1005009] = new(Packing.ShortLoggedFloat, Compression.Lz4),
        [-1005010] = new(Packing.Linear, Compression.Zstd),
        [-1005011] = new(Packing.PositiveInteger, Compression.Zstd),
        [-1005012] = new(Packing.ShortLoggedFloat, Compression.Zstd),
        [-1005013] = new(Packing.Linear, Compression.Zlib),
        [-1005014] = new(Packing.PositiveInteger, Compression.Zlib),
        [-1005015] = new(Packing.ShortLoggedFloat, Compression.Zlib),
    }.ToFrozenDictionary(entry => (CvTerm)entry.Key, entry => entry.Value);

    /// <summary>Older files give the packing and the compression as two terms.</summary>
    public Codec With(Codec other) => new(
        other.Packing == Packing.None ? Packing : other.Packing,
        other.Compression == Compression.None ? Compression : other.Compression);
}

/// <summary>The three MS-Numpress schemes.</summary>
internal enum Packing
{
    None,
    Linear,
    PositiveInteger,
    ShortLoggedFloat,
}

internal enum Compression
{
    None,
    Zlib,
    Zstd,
    ShuffledZstd,
    DictionaryZstd,
    Xz,
    Lz4,
}

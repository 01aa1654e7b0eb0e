using System.Buffers.Binary;
using System.Runtime.InteropServices;
using MsiMonitor.Spectra.Bruker.Sqlite;
using MsiMonitor.Spectra.Files;
using ZstdSharp;

namespace MsiMonitor.Spectra.Bruker;

/// <summary>A .tsf_bin or .tdf_bin: a block for each frame, which begins with its own size and one more 32-bit number.</summary>
internal sealed class FrameFile(string path, bool hasMobility) : IDisposable
{
    private const int HeaderBytes = 8;
    private const string Corrupt = "the frame's data are corrupt";

    private readonly FileStream _file = InputFile.Open(path);
    private Decompressor? _zstd;
    private byte[] _packed = [];
    private byte[] _plain = [];

    public long Length => _file.Length;

    /// <summary>Whether the block of a row of Frames has been written to its end.</summary>
    public bool Holds(Row frame) => frame.Integer("NumPeaks") == 0 || Locate(frame) is not null;

    /// <summary>Fills <paramref name="spectrum"/> with digitizer indices in place of m/z. Returns null, or why it cannot.</summary>
    public string? Read(Row frame, Spectrum spectrum)
    {
        spectrum.Reset(0);
        var peaks = frame.Integer("NumPeaks");
        if (peaks == 0)
        {
            return null;
        }

        if (Locate(frame) is not var (offset, size, second))
        {
            return $"the frame is missing from {Path.GetFileName(path)}";
        }

        // In TDF the second number counts the scans. In TSF it is the size of the line spectrum, which the profile follows.
        var packedBytes = hasMobility ? size : second;
        var plainBytes = hasMobility ? (4 * second) + (8 * peaks) : 16 * peaks;
        var damage = peaks is not > 0 || packedBytes > size ? Corrupt
            : peaks > Limits.Points ? Limits.TooManyPoints
            : packedBytes > Limits.ArrayBytes || plainBytes > Limits.ArrayBytes ? Limits.TooManyBytes
            : null;
        if (damage is not null)
        {
            return damage;
        }

        var packed = Room(ref _packed, (int)packedBytes);
        try
        {
            // A line spectrum has 12 bytes a peak, or 16 if the instrument stores widths. One wrong count must not size the buffer.
            if (!_file.TryFill(packed, offset) || Decompressor.GetDecompressedSize(packed) < (ulong)plainBytes!.Value / 4 * 3)
            {
                return Corrupt;
            }

            var plain = Room(ref _plain, (int)plainBytes.Value);
            var unpacked = (_zstd ??= new Decompressor()).Unwrap(packed, plain);
            var isRead = hasMobility
                ? unpacked == plain.Length && SumScans(plain, (int)second, spectrum)
                : (unpacked == plain.Length || unpacked == 12 * peaks) && CopyLines(plain[..(12 * (int)peaks!)], spectrum);
            return isRead ? null : Corrupt;
        }
        catch (ZstdException)
        {
            return Corrupt;
        }
    }

    public void Dispose()
    {
        _file.Dispose();
        _zstd?.Dispose();
    }

    private static Span<byte> Room(ref byte[] buffer, int bytes) =>
        (buffer.Length >= bytes ? buffer : buffer = new byte[bytes + (bytes / 2)]).AsSpan(0, bytes);

    /// <summary>All the indices as doubles, then all the intensities as floats. Widths may follow, in a unit that we do not know.</summary>
    private static bool CopyLines(ReadOnlySpan<byte> plain, Spectrum spectrum)
    {
        spectrum.Reset(plain.Length / 12);
        MemoryMarshal.Cast<byte, double>(plain[..(8 * spectrum.Count)]).CopyTo(spectrum.Mz);
        var heights = MemoryMarshal.Cast<byte, float>(plain[(8 * spectrum.Count)..]);
        var isSorted = true;
        for (var peak = 0; peak < heights.Length; peak++)
        {
            spectrum.Intensity[peak] = heights[peak];
            isSorted &= peak == 0 || spectrum.Mz[peak - 1] <= spectrum.Mz[peak];
            if (!float.IsFinite(heights[peak]))
            {
                return false;
            }
        }

        if (!isSorted)
        {
            spectrum.Mz.Sort(spectrum.Intensity);
        }

        return true;
    }

    /// <summary>
    /// 32-bit words in four byte planes: the number of scans, twice the peaks of each scan but the last, then pairs of an index step
    /// and an intensity.
    /// </summary>
    private static bool SumScans(ReadOnlySpan<byte> planes, int scans, Spectrum spectrum)
    {
        if (scans == 0 || Word(planes, 0) != scans)
        {
            return false;
        }

        spectrum.Reset(((planes.Length / 4) - scans) / 2);
        Span<double> indices = spectrum.Mz, heights = spectrum.Intensity;
        for (int scan = 0, peak = 0; scan < scans; scan++)
        {
            var end = scan + 1 < scans ? peak + (Word(planes, scan + 1) / 2) : indices.Length;
            if (end > indices.Length)
            {
                return false;
            }

            for (var index = -1L; peak < end; peak++)
            {
                indices[peak] = index += Word(planes, scans + (2 * peak));
                heights[peak] = Word(planes, scans + (2 * peak) + 1);
            }
        }

        indices.Sort(heights);
        var last = 0;
        for (var peak = 1; peak < indices.Length; peak++)
        {
            if (indices[peak] == indices[last])
            {
                heights[last] += heights[peak];
            }
            else
            {
                last++;
                (indices[last], heights[last]) = (indices[peak], heights[peak]);
            }
        }

        spectrum.Truncate(last + 1);
        return true;
    }

    private static long Word(ReadOnlySpan<byte> planes, int at)
    {
        var words = planes.Length / 4;
        return (uint)(planes[at] | (planes[words + at] << 8) | (planes[(2 * words) + at] << 16) | (planes[(3 * words) + at] << 24));
    }

    private (long Offset, long Size, long Second)? Locate(Row frame)
    {
        Span<byte> header = stackalloc byte[HeaderBytes];
        var length = Length;
        if (frame.Integer("TimsId") is not { } offset || offset < 0 || offset > length || !_file.TryFill(header, offset))
        {
            return null;
        }

        long size = BinaryPrimitives.ReadUInt32LittleEndian(header);
        return size >= HeaderBytes && offset + size <= length
            ? (offset + HeaderBytes, size - HeaderBytes, BinaryPrimitives.ReadUInt32LittleEndian(header[4..]))
            : null;
    }
}

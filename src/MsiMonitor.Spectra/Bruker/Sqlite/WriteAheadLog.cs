using System.Buffers.Binary;

namespace MsiMonitor.Spectra.Bruker.Sqlite;

/// <summary>Where the committed pages lie in a -wal file. Each of its frames is read and checksummed once.</summary>
internal sealed class WriteAheadLog
{
    private const int HeaderBytes = 32;
    private const int FrameHeaderBytes = 24;
    private const uint Magic = 0x377f0682;

    private readonly Dictionary<uint, long> _offsets = [];
    private byte[] _header = [];
    private (uint, uint) _checksum;
    private long _end;

    /// <summary>For each page, the offset of its latest committed content.</summary>
    public IReadOnlyDictionary<uint, long> Offsets => _offsets;

    /// <summary>Takes in the transactions committed since the last call. False if the log has begun anew, or gone.</summary>
    public bool CatchUp(FileStream? file)
    {
        var header = new byte[HeaderBytes];
        if (file is null || !file.TryFill(header, 0) || (Word(header, 0) & ~1u) != Magic
            || Checksum(header.AsSpan(0, 24), default, header) != (Word(header, 24), Word(header, 28))
            || Word(header, 8) is < 512 or > 65_536 || !uint.IsPow2(Word(header, 8)))
        {
            header = [];
        }

        var isSame = header.AsSpan().SequenceEqual(_header) && (header is [] || file!.Length >= _end);
        if (!isSame)
        {
            _offsets.Clear();
            _offsets.TrimExcess();
            (_header, _end, _checksum) = (header, HeaderBytes, header is [] ? default : (Word(header, 24), Word(header, 28)));
        }

        if (header is not [])
        {
            ReadFrames(file!);
        }

        return isSame;
    }

    private static uint Word(ReadOnlySpan<byte> bytes, int at) => BinaryPrimitives.ReadUInt32BigEndian(bytes[at..]);

    private static (uint, uint) Checksum(ReadOnlySpan<byte> bytes, (uint A, uint B) sum, byte[] header)
    {
        var isBigEndian = (header[3] & 1) == 1;
        for (var at = 0; at < bytes.Length; at += 8)
        {
            sum.A += (isBigEndian ? Word(bytes, at) : BinaryPrimitives.ReadUInt32LittleEndian(bytes[at..])) + sum.B;
            sum.B += (isBigEndian ? Word(bytes, at + 4) : BinaryPrimitives.ReadUInt32LittleEndian(bytes[(at + 4)..])) + sum.A;
        }

        return sum;
    }

    /// <summary>The log ends at the first frame that is torn or left from an earlier one, and counts up to its last commit.</summary>
    private void ReadFrames(FileStream file)
    {
        var frame = new byte[FrameHeaderBytes + Word(_header, 8)];
        var uncommitted = new List<(uint Page, long Offset)>();
        var sum = _checksum;
        for (var at = _end; file.TryFill(frame, at) && frame.AsSpan(8, 8).SequenceEqual(_header.AsSpan(16, 8)); at += frame.Length)
        {
            sum = Checksum(frame.AsSpan(FrameHeaderBytes), Checksum(frame.AsSpan(0, 8), sum, _header), _header);
            if (sum != (Word(frame, 16), Word(frame, 20)))
            {
                return;
            }

            uncommitted.Add((Word(frame, 0), at + FrameHeaderBytes));
            if (Word(frame, 4) != 0)
            {
                uncommitted.ForEach(page => _offsets[page.Page] = page.Offset);
                uncommitted.Clear();
                (_end, _checksum) = (at + frame.Length, sum);
            }
        }
    }
}

using Microsoft.Win32.SafeHandles;

namespace MsiMonitor.Spectra.Imzml.Arrays;

/// <summary>
/// Reads stretches of a file. While they follow one another it reads ahead, since a call to the system costs more than an array.
/// </summary>
internal sealed class FileWindow(SafeFileHandle file, long fileLength)
{
    /// <summary>Small enough to stay in the processor's cache, and off the heap for large objects, which every tile would churn.</summary>
    private const int AheadBytes = 80_000;

    private byte[] _bytes = [];
    private long _start;
    private int _length;

    /// <summary>The bytes are valid until the next call. False if the file ends before they do.</summary>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public bool TryRead(long offset, int length, out ArraySegment<byte> bytes)
    {
        if (offset < _start || offset + length > _start + _length)
        {
            var follows = offset >= _start && offset <= _start + _length;
            Fill(offset, follows ? Math.Max(length, (int)Math.Min(AheadBytes, fileLength - offset)) : length);
        }

        var isWhole = offset + length <= _start + _length;
        bytes = isWhole ? new(_bytes, (int)(offset - _start), length) : ArraySegment<byte>.Empty;
        return isWhole;
    }

    private void Fill(long offset, int length)
    {
        if (_bytes.Length < length)
        {
            _bytes = GC.AllocateUninitializedArray<byte>(length <= AheadBytes ? AheadBytes : length + (length / 4));
        }

        (_start, _length) = (offset, 0);
        while (_length < length && RandomAccess.Read(file, _bytes.AsSpan(_length..length), offset + _length) is > 0 and var read)
        {
            _length += read;
        }
    }
}

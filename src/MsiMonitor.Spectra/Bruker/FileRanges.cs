namespace MsiMonitor.Spectra.Bruker;

internal static class FileRanges
{
    /// <summary>Reads the bytes at <paramref name="offset"/>. False if the file ends before <paramref name="buffer"/> is full.</summary>
    public static bool TryFill(this FileStream file, Span<byte> buffer, long offset)
    {
        file.Position = offset;
        return file.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false) == buffer.Length;
    }
}

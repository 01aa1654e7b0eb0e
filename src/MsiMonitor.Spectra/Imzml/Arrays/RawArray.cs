namespace MsiMonitor.Spectra.Imzml.Arrays;

/// <summary>An array that is decompressed and of a settled type, but not yet widened. The default is empty.</summary>
internal readonly ref struct RawArray(ReadOnlySpan<byte> bytes, NumberTypes type)
{
    private readonly ReadOnlySpan<byte> _bytes = bytes;

    public NumberTypes Type { get; } = type;

    public int Count => _bytes.IsEmpty ? 0 : _bytes.Length / Type.Size;

    public void CopyTo(Span<double> values) => Type.Widen(_bytes, values);
}

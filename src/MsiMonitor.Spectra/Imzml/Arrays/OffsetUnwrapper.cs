namespace MsiMonitor.Spectra.Imzml.Arrays;

/// <summary>
/// Mends the offsets of a writer that kept them in a signed 32-bit integer: each time they turn negative, another 4 GiB have begun.
/// It follows one kind of array, because a shared m/z axis stays at the start of the file while the intensities move on.
/// </summary>
internal struct OffsetUnwrapper
{
    private double _shift;
    private bool _wasNegative;

    public readonly bool HasWrapped => _shift > 0;

    public ArrayEntry Unwrap(ArrayEntry array)
    {
        // An overflow lands near the most negative integer. A lone -1 is a writer's "none" and must not shift all that follows.
        if (array.Offset is { } offset && array.StoredBytes > 0
            && (offset >= 0 || _wasNegative || offset is >= int.MinValue and < -(1 << 30)))
        {
            _shift += offset < 0 && !_wasNegative ? 1L << 32 : 0;
            _wasNegative = offset < 0;
            array.Offset = offset + _shift;
        }

        return array;
    }
}

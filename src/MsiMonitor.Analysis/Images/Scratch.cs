using System.Buffers;

namespace MsiMonitor.Analysis.Images;

/// <summary>A zeroed buffer on loan from the shared pool, so that scoring an image again and again allocates nothing.</summary>
internal readonly ref struct Scratch<T>
    where T : unmanaged
{
    private readonly T[] _rented;

    public Scratch(int length)
    {
        _rented = ArrayPool<T>.Shared.Rent(length);
        Span = _rented.AsSpan(0, length);
        Span.Clear();
    }

    public Span<T> Span { get; }

    public void Dispose() => ArrayPool<T>.Shared.Return(_rented);
}

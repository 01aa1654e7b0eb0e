using System.Numerics.Tensors;

namespace MsiMonitor.Checks.Section;

/// <summary>Pixels whose ions are in similar proportions. An ion that was not yet tracked in some of them counts as absent there.</summary>
/// <param name="seed">Stands for the type until it has pixels.</param>
internal sealed class SpectralType(int number, float[] seed)
{
    private float[] _sum = seed;
    private float[]? _direction;

    public int Number => number;

    public int Pixels { get; private set; }

    /// <summary>The square root of each ion's share: a vector of unit length, with room for <paramref name="ionCount"/> ions.</summary>
    public ReadOnlySpan<float> Direction(int ionCount)
    {
        if (_direction is null || _direction.Length < ionCount)
        {
            _direction = new float[Math.Max(ionCount, _sum.Length)];
            TensorPrimitives.Divide(_sum, TensorPrimitives.Norm(_sum), _direction);
        }

        return _direction.AsSpan(0, ionCount);
    }

    /// <summary>The share of the tracked signal that lies in the ions marked 1 in <paramref name="mask"/>.</summary>
    public double ShareOf(ReadOnlySpan<float> mask)
    {
        var direction = Direction(mask.Length);
        var share = 0.0;
        for (var ion = 0; ion < mask.Length; ion++)
        {
            share += mask[ion] * direction[ion] * direction[ion];
        }

        return share;
    }

    public void Add(ReadOnlySpan<float> direction) => Add(direction, 1);

    public void Absorb(SpectralType other) => Add(other._sum, other.Pixels);

    private void Add(ReadOnlySpan<float> sum, int pixels)
    {
        _sum = Pixels == 0 ? new float[sum.Length] : _sum;
        Array.Resize(ref _sum, Math.Max(_sum.Length, sum.Length));
        TensorPrimitives.Add(_sum.AsSpan(0, sum.Length), sum, _sum.AsSpan(0, sum.Length));
        (Pixels, _direction) = (Pixels + pixels, null);
    }
}

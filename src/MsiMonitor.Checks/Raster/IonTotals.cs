using System.Numerics;

namespace MsiMonitor.Checks.Raster;

/// <summary>The tracked ions over some of a line's pixels.</summary>
/// <param name="Strength">Each ion's mean square root, which favours steady ions over a few bright pixels.</param>
/// <param name="Presence">The share of the pixels that have it.</param>
internal sealed record IonTotals(float[] Strength, float[] Presence)
{
    /// <summary>The strength of the first <paramref name="ionCount"/> ions over the tissue of several lines, up to a factor.</summary>
    public static float[] StrengthOnTissue(IEnumerable<Line> lines, int ionCount)
    {
        var strength = new float[ionCount];
        foreach (var line in lines)
        {
            var own = line.Totals(onTissue: true).Strength;
            for (var ion = 0; ion < Math.Min(ionCount, own.Length); ion++)
            {
                strength[ion] += own[ion] * line.TissuePixels;
            }
        }

        return strength;
    }

    /// <summary>The indices of up to <paramref name="most"/> ions that are there at all, strongest first.</summary>
    public static int[] Strongest(float[] strength, Func<int, bool> include, int most) =>
    [
        .. Enumerable.Range(0, strength.Length)
            .Where(ion => strength[ion] > 0 && include(ion))
            .OrderByDescending(ion => strength[ion])
            .Take(most),
    ];

    public void Add(ReadOnlySpan<float> ions, float weight)
    {
        var ion = 0;
        for (; ion <= ions.Length - Vector<float>.Count; ion += Vector<float>.Count)
        {
            var values = new Vector<float>(ions[ion..]);
            var present = Vector.ConditionalSelect(Vector.GreaterThan(values, Vector<float>.Zero), new(weight), Vector<float>.Zero);
            (new Vector<float>(Strength, ion) + (weight * Vector.SquareRoot(values))).CopyTo(Strength, ion);
            (new Vector<float>(Presence, ion) + present).CopyTo(Presence, ion);
        }

        for (; ion < ions.Length; ion++)
        {
            Strength[ion] += weight * MathF.Sqrt(ions[ion]);
            Presence[ion] += ions[ion] > 0 ? weight : 0;
        }
    }
}

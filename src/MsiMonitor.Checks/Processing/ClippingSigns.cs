namespace MsiMonitor.Checks.Processing;

/// <summary>
/// Recognises ion images whose hot spots were cut off for display. Each ion then has a ceiling of its own, or all were scaled to one
/// round number; a detector has one ceiling, which only the strongest ions reach.
/// </summary>
internal sealed class ClippingSigns
{
    /// <summary>So many pixels must share an ion's highest value.</summary>
    private const int MinTies = 4;

    /// <summary>Values that span less than this are so coarse that pixels tie by chance.</summary>
    private const float MinDynamicRange = 20;

    private static readonly float[] DisplayScales = [1, 100, 255];

    private (float Highest, float Lowest, int Ties)[] _ions = [];

    /// <summary>How many ions have a ceiling that no detector made; 0 unless that is at least a third of them.</summary>
    public int ClippedIons
    {
        get
        {
            float[] ceilings = [.. _ions.Where(ion => ion.Ties >= MinTies && IsFine(ion.Highest, ion.Lowest)).Select(ion => ion.Highest)];
            var isProcessed = 2 * ceilings.Distinct().Count() > ceilings.Length + 1 || ceilings.All(DisplayScales.Contains);
            return isProcessed && ceilings.Length >= Math.Max(2, _ions.Length / 3.0) ? ceilings.Length : 0;
        }
    }

    public void Observe(ReadOnlySpan<float> ions)
    {
        Array.Resize(ref _ions, ions.Length);
        for (var i = 0; i < ions.Length; i++)
        {
            ref var ion = ref _ions[i];
            if (ions[i] >= ion.Highest && ions[i] > 0)
            {
                (ion.Highest, ion.Ties) = (ions[i], ions[i] == ion.Highest ? ion.Ties + 1 : 1);
            }

            ion.Lowest = ions[i] > 0 && (ions[i] < ion.Lowest || ion.Lowest == 0) ? ions[i] : ion.Lowest;
        }
    }

    private static bool IsFine(float highest, float lowest) => highest > lowest && (highest % 1 != 0 || highest >= MinDynamicRange * 5);
}

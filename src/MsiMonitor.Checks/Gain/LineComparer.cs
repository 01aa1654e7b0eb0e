using MsiMonitor.Checks.Ions;
using MsiMonitor.Checks.Raster;
using MsiMonitor.Checks.Section;

namespace MsiMonitor.Checks.Gain;

/// <summary>Chooses the pixels and the ions by which two lines are compared. Each result is the logarithm of now over then.</summary>
internal sealed class LineComparer(IonCatalogue catalogue, SectionModel model)
{
    public const int MinPixels = 8;

    private const int MaxTissuePixels = 192;
    private const int MaxBackgroundPixels = 64;
    private const int MaxIons = 32;

    /// <summary>If fewer ions than this are common in both lines, rare ones are used as well.</summary>
    private const int MinCommonIons = 3;

    /// <summary>The tissue's ions, between like pixels of tissue.</summary>
    public Estimate? Tissue(Line now, Line then) => Compare(now, then, onTissue: true, ofMatrix: false);

    /// <summary>The same ions in a background that is merely dimmer.</summary>
    public Estimate? Background(Line now, Line then) => Compare(now, then, onTissue: false, ofMatrix: false);

    /// <summary>The matrix's ions beside the section, where there is no anatomy to confuse them; failing that, on like tissue.</summary>
    public Estimate? Matrix(Line now, Line then) =>
        Compare(now, then, onTissue: !(HasBareMatrix(now) && HasBareMatrix(then)), ofMatrix: true);

    /// <summary>Beside the tissue, those that do not touch it: there the matrix is partly suppressed.</summary>
    public static int[] PixelsOf(Line line, bool onTissue) => onTissue
        ? line.Indices(onTissue, MaxTissuePixels)
        : Array.FindAll(line.Indices(onTissue, MaxBackgroundPixels), i => !line.IsTissue(Math.Max(0, i - 1)) && !line.IsTissue(i + 1));

    public bool HasBareMatrix(Line line) => model.HasBareMatrix && PixelsOf(line, onTissue: false).Length >= MinPixels
        && line.Totals(onTissue: false).Presence.Where((_, ion) => catalogue.Ions[ion].IsMatrix).Any(share => share >= 0.5);

    private Estimate? Compare(Line now, Line then, bool onTissue, bool ofMatrix)
    {
        var measured = Ions(now, then, onTissue, ofMatrix);
        var describing = onTissue && ofMatrix ? Ions(now, then, onTissue, ofMatrix: false) : measured;
        if (describing.Length == 0 || measured.Length == 0)
        {
            return null;
        }

        LineSample Sample(Line line) => new(line, PixelsOf(line, onTissue), describing, measured);

        var (a, b) = (Sample(now), Sample(then));
        var reach = now.Kind == LineKind.Batch ? MaxTissuePixels : Math.Max(1, describing.Length / 2.0);
        return Math.Min(a.Count, b.Count) < MinPixels ? null : LikePixels.Compare(a, b, reach);
    }

    /// <summary>
    /// Those that are strong in both lines. An ion that has sunk below the detection threshold would make a loss of signal look like
    /// another tissue.
    /// </summary>
    private int[] Ions(Line now, Line then, bool onTissue, bool ofMatrix)
    {
        var (a, b) = (now.Totals(onTissue), then.Totals(onTissue));
        float[] strength = [.. a.Strength.Zip(b.Strength, Math.Min)];
        var all = IonTotals.Strongest(strength, ion => catalogue.Ions[ion].IsMatrix == ofMatrix, MaxIons);
        var common = Array.FindAll(all, ion => Math.Min(a.Presence[ion], b.Presence[ion]) >= 0.5);
        return common.Length >= MinCommonIons ? common : all;
    }
}

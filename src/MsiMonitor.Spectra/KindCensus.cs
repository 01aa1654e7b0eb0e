using System.Runtime.InteropServices;

namespace MsiMonitor.Spectra;

/// <summary>How many of a run's readable spectra are of one kind.</summary>
internal sealed record KindCount(int MsLevel, Polarity Polarity, long Spectra);

/// <summary>Counts a run's spectra by kind, and names the kind that stands for the run.</summary>
internal sealed class KindCensus
{
    private readonly List<(ScanKind Kind, long Spectra)> _counts = [];

    public KindCensus(params IEnumerable<KindCount> counts)
    {
        foreach (var count in counts)
        {
            Add(new ScanKind(count.MsLevel, count.Polarity), count.Spectra);
        }
    }

    /// <summary>In the order in which the kinds first appeared.</summary>
    public IReadOnlyList<KindCount> Counts =>
        _counts.ConvertAll(each => new KindCount(each.Kind.MsLevel, each.Kind.Polarity, each.Spectra));

    public bool IsMixed => _counts.Count > 1;

    /// <summary>MS1 before any other level, then the kind with the most spectra, then the earliest. Null before the first.</summary>
    public ScanKind? Main => MainAmong(_ => true);

    public ScanKind? MainAmong(Func<ScanKind, bool> isEligible) => _counts.Where(each => isEligible(each.Kind))
        .OrderBy(each => each.Kind.IsTandem).ThenByDescending(each => each.Spectra).Select(each => (ScanKind?)each.Kind).FirstOrDefault();

    public bool Has(ScanKind kind) => _counts.Exists(each => each.Kind == kind);

    public void Add(ScanKind kind, long spectra = 1)
    {
        foreach (ref var each in CollectionsMarshal.AsSpan(_counts))
        {
            if (each.Kind == kind)
            {
                each.Spectra += spectra;
                return;
            }
        }

        _counts.Add((kind, spectra));
    }

    /// <summary>A sentence on the spectra that are not used, or null if all are.</summary>
    public string? LeftOut(Func<ScanKind, bool> isUsed) => _counts.TrueForAll(each => isUsed(each.Kind))
        ? null
        : $"Used {Describe(isUsed)}, and left out {Describe(kind => !isUsed(kind))}.";

    /// <summary>As in a sentence: "800 positive MS1 spectra and 1 positive MS/MS spectrum".</summary>
    public override string ToString() => Describe(_ => true);

    private string Describe(Func<ScanKind, bool> isListed)
    {
        string[] parts = [.. _counts.Where(each => isListed(each.Kind)).Select(
            each => FormattableString.Invariant($"{each.Spectra:N0} {each.Kind} {(each.Spectra == 1 ? "spectrum" : "spectra")}"))];
        return parts switch
        {
            [] => "no spectra",
            [var only] => only,
            _ => $"{string.Join(", ", parts[..^1])} and {parts[^1]}",
        };
    }
}

using MsiMonitor.Checks.Ions;
using MsiMonitor.Checks.Raster;
using MsiMonitor.Spectra;

namespace MsiMonitor.Checks.Processing;

/// <summary>Works out from the values alone what was done to a run after its acquisition, and which checks that has blinded.</summary>
internal sealed class ProcessingSigns(RunHeader header, IonCatalogue catalogue, RasterFollower raster)
{
    private static readonly string[] OfIntensity = ["signal-loss", "stripes", "saturation", "hot-spots", "matrix-loss", "matrix-dominance"];

    private static readonly string[] OfOrder =
        ["dropout", "signal-loss", "stripes", "mass-drift", "resolution-loss", "matrix-loss", "matrix-dominance", "structure-loss"];

    private readonly NormalisationSigns _normalisation = new();
    private readonly ClippingSigns _clipping = new();
    private readonly PaddingSigns _padding = new();
    private readonly SortingSigns _sorting = new();

    /// <summary>
    /// No instrument writes a table, so nobody has been told of its alerts, and those that prove false can be taken back.
    /// </summary>
    public bool IsExport => header.Features is not null;

    /// <summary>As of the last line that was judged.</summary>
    public IReadOnlyList<Blindness> Found { get; private set; } = [];

    /// <summary>The worst that has been done to a check, or null.</summary>
    public Blindness? Of(string check) => Found.Where(found => found.Checks.Contains(check)).MinBy(found => found.Sight);

    public void Observe(Spectrum spectrum, PeakTotals stored, ReadOnlySpan<float> ions)
    {
        _normalisation.Observe(spectrum.Intensity, stored, ions);
        _clipping.Observe(ions);
        _sorting.Observe(spectrum.Seconds);
    }

    /// <summary>Call when a line has ended.</summary>
    public void Observe(Line line)
    {
        _padding.Observe(line);
        _sorting.Observe(line);
    }

    public void Update() => Found = [.. new[] { Normalised(), Clipped(), Padded(), Sorted() }.OfType<Blindness>()];

    private Blindness? Normalised() => _normalisation.By(catalogue.Ions) is not { } measure ? null : new(
        $"The spectra were normalised by {measure}, which hides every change of the instrument's sensitivity.",
        "The spectra were normalised, so their intensities say nothing of the instrument. Export the run without normalisation.",
        Sight.None,
        OfIntensity);

    private Blindness? Clipped() => _clipping.ClippedIons is var ions && ions == 0 ? null : new(
        $"The images of {ions} ions were clipped or scaled for display: each has a ceiling that no detector would make.",
        "The ion images were clipped after the acquisition. Export the run without hot-spot removal or scaling.",
        Sight.None,
        "saturation");

    private Blindness? Padded() => _padding switch
    {
        { IsPadded: true } => new(
            $"The run looks padded: {_padding.Pixels:N0} pixels around the section hold only zeros, and were probably never measured."
                + (_padding.HasGap ? " So do whole lines across it: if those lie within one region, the signal had stopped there." : ""),
            "Zeros stand for pixels that were never measured, so a passing dropout looks the same. Export the measured pixels only.",
            Sight.LastingOnly,
            "dropout"),
        { HasGap: true } when IsExport => new(
            "Whole lines hold only zeros. If the table was padded between two regions, they were never measured and are no dropout.",
            "",
            Sight.Partial),
        _ => null,
    };

    private Blindness? Sorted()
    {
        const string Why = "The pixels may not be in the order of acquisition. Check the instrument's own files, or an unsorted export.";
        var (major, minor) = raster.IsHorizontal == false ? ("x", "y") : ("y", "x");
        var note = _sorting switch
        {
            { TimesAreOutOfOrder: true } => "The pixels were sorted after the acquisition: their times are out of order.",
            { IsAscending: true, CrosswiseStep: not null } => $"The signal steps at one {minor} in nearly every line. If the pixels were "
                + $"sorted by {major} after the acquisition, that is a fault; otherwise it is the straight edge of a sample.",
            { IsAscending: true } when IsExport && raster.IsHorizontal == false =>
                "The table is in the order of x, then y. It was probably sorted, so that this is not the order of acquisition.",
            _ => null,
        };
        return note is null ? null : new(note, Why, _sorting.TimesAreOutOfOrder ? Sight.None : Sight.Partial, OfOrder);
    }
}

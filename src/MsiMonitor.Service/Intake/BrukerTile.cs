using System.Globalization;
using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Bruker;

namespace MsiMonitor.Service.Intake;

/// <summary>A range of a .d folder's frames. Its version is the run's identity, then the range's last frame.</summary>
internal sealed record BrukerTile(BrukerRun Run, BrukerExtent Extent, long First, long Last) : Tile
{
    /// <summary>The index of a finished run lists frames whose data are not there, as while it is being copied.</summary>
    public bool LacksData => Last > Extent.Written;

    public override Tile? Refresh() => Run.Current(Number);

    public override Task<string?> WhyNotReadyAsync() =>
        Task.FromResult(LacksData ? $"the data end at frame {Extent.Written} of {Extent.Indexed}" : null);

    public override SpectrumReader Open() => OpenAfter(0);

    public override bool Continues(string version) => !LacksData && version.LastIndexOf(' ') is >= 0 and var split
        && version.AsSpan(0, split).SequenceEqual(Extent.Identity)
        && long.TryParse(version.AsSpan(split + 1), CultureInfo.InvariantCulture, out var last) && last < Last;

    public override SpectrumReader OpenAfter(int spectra)
    {
        // Ids can have gaps, so the place is found by counting.
        var frames = spectra == 0 ? [] : Run.Folder.Load(Extent, First, Last);
        var first = spectra == 0 ? First : frames.ElementAtOrDefault(spectra)?.Entry.Integer("Id") ?? Last + 1;
        return new BrukerReader(Run.Folder, Extent, first, Last);
    }
}

/// <summary>Stands for a .d folder whose index cannot be used, so that it is waited for and reported like any other file.</summary>
internal sealed record UnusableBrukerTile(BrukerRun Run, UnusableInputException Problem) : Tile
{
    public override Tile? Refresh() => Run.Current(Number);

    /// <summary>Waiting may mend a file, but not a format that is refused.</summary>
    public override Task<string?> WhyNotReadyAsync() =>
        Task.FromResult(Problem.InnerException is null ? null : $"{Path.GetFileName(Problem.Subject)}: {Problem.Cause}");

    public override SpectrumReader Open() => throw Problem;
}

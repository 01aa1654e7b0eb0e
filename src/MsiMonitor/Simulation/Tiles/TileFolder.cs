using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Imzml;

namespace MsiMonitor.Simulation.Tiles;

/// <summary>Writes tiles as an instrument would: <c>run.tile1.imzML</c> and so on, then <c>run.done</c>. It replaces no file.</summary>
internal sealed class TileFolder : ITileDestination
{
    private readonly string _folder;
    private readonly string _run;

    /// <summary>The folder is made with the first tile, if need be.</summary>
    /// <exception cref="UnusableInputException">The name cannot be a file's, or the folder holds files of such a run already.</exception>
    public TileFolder(string folder, string run)
    {
        (_folder, _run) = (folder, run);
        if (string.IsNullOrWhiteSpace(run) || run[0] is '.' or '~' || run.AsSpan().ContainsAny([.. Path.GetInvalidFileNameChars(), '\\']))
        {
            throw new UnusableInputException($"Run name '{run}'", "it must be a plain file name that does not begin with . or ~");
        }

        Guard(() =>
        {
            if (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).FirstOrDefault(BelongsToRun) is { } taken)
            {
                throw new UnusableInputException(taken, "a run of this name is there already; choose another name or folder");
            }
        });
    }

    private string DoneName => _run + ".done";

    /// <summary>Writes spectra as one imzML pair. A damaged one stays damaged, as a single point whose intensity is NaN.</summary>
    public static void WritePair(string path, RunHeader header, IEnumerable<Spectrum> spectra)
    {
        // Claiming the .ibd fails if another player got there first.
        CreateNew(Path.ChangeExtension(path, ".ibd"));
        using var writer = new ImzmlWriter(path, header);
        var isProfile = false;
        foreach (var spectrum in spectra)
        {
            isProfile = spectrum.Damage is null ? spectrum.IsProfile : isProfile;
            writer.Write(spectrum.Damage is null ? spectrum : Unreadable(spectrum.Pixel, isProfile));
        }

        writer.Complete();
    }

    public Task SendAsync(Tile tile, CancellationToken cancellation)
    {
        Guard(() => WritePair(PathOf(TilePattern.Default.FileName(_run, tile.Number)), tile.Run with { Name = _run }, tile.Spectra));
        return Task.CompletedTask;
    }

    public Task EndAsync(CancellationToken cancellation)
    {
        Guard(() => CreateNew(PathOf(DoneName)));
        return Task.CompletedTask;
    }

    private static void CreateNew(string path) => File.OpenHandle(path, FileMode.CreateNew, FileAccess.Write).Dispose();

    private static Spectrum Unreadable(Pixel pixel, bool isProfile)
    {
        var spectrum = new Spectrum { Pixel = pixel, IsProfile = isProfile };
        spectrum.Reset(1);
        (spectrum.Mz[0], spectrum.Intensity[0]) = (1, double.NaN);
        return spectrum;
    }

    private string PathOf(string name) => Path.Combine(Directory.CreateDirectory(_folder).FullName, name);

    // Letter case is ignored, as it is by the watcher and by Windows.
    private bool BelongsToRun(string path) =>
        Path.GetFileName(path).Equals(DoneName, StringComparison.OrdinalIgnoreCase)
        || (TilePattern.Default.TryMatch(Path.ChangeExtension(path, ".imzML"), out var run, out _)
            && run.Equals(_run, StringComparison.OrdinalIgnoreCase));

    private void Guard(Action access)
    {
        try
        {
            access();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new UnusableInputException(_folder, $"tiles cannot be written there ({failure.Message.TrimEnd('.')})", failure);
        }
    }
}

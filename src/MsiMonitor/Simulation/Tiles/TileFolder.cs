using MsiMonitor.Service.Forwarding;
using MsiMonitor.Spectra;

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

    /// <summary>Writes spectra as one imzML pair that is not there yet.</summary>
    public static void WritePair(string path, RunHeader header, IEnumerable<Spectrum> spectra)
    {
        // Claiming the .ibd fails if another player got there first.
        CreateNew(Path.ChangeExtension(path, ".ibd"));
        TilePair.Write(path, header, spectra);
    }

    public static UnusableInputException Unwritable(string folder, Exception failure) =>
        new(folder, $"tiles cannot be written there ({failure.Message.TrimEnd('.')})", failure);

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
            throw Unwritable(_folder, failure);
        }
    }
}

using MsiMonitor.Simulation;
using MsiMonitor.Simulation.Instruments;
using MsiMonitor.Simulation.Tiles;
using MsiMonitor.Spectra;
using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.Simulation;

public sealed class ReplayCommandTests : IDisposable
{
    private readonly TempFolder _temp = new();

    public ReplayCommandTests()
    {
        var run = RecordedRun.Of(new Scenario { Width = 10, Height = 4, Instrument = InstrumentKind.Orbitrap }.Open());
        TileFolder.WritePair(Input, run.Header, run.Spectra);
    }

    private string Input => _temp["brain.imzML"];

    private string Folder => _temp["watched"];

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task The_tiles_hold_the_run_and_end_with_a_done_file()
    {
        var result = await ReplayAsync("--tile-pixels", "25");

        Assert.Equal(0, result.ExitCode);
        Assert.Contains("40 spectra", result.Output);
        Assert.Equal(["brain.done", "brain.tile1.ibd", "brain.tile1.imzML", "brain.tile2.ibd", "brain.tile2.imzML"], Written());
        Assert.Equal(Read(Input).Spectra, Read(Folder).Spectra, RecordedRun.AreEqual);
        Assert.Equal("DHB", Read(Folder).Header.Matrix);
    }

    [Fact]
    public async Task A_fault_begins_and_ends_where_it_is_told_to()
    {
        var result = await ReplayAsync("--fault", "dropout", "--fault-at", "0.25", "--fault-until", "0.5", "--name", "[red] 1.5", "--json");

        Assert.Equal(10, result.Json.GetProperty("fault").GetProperty("firstSpectrum").GetInt32());
        Assert.Equal(Enumerable.Range(10, 10), Read(Folder).Spectra.Index().Where(s => s.Item.Count < 10).Select(s => s.Index));
        Assert.Contains("[red] 1.5.tile4.imzML", Written());
    }

    [Fact]
    public async Task Damaged_spectra_are_unreadable_in_the_tiles()
    {
        await ReplayAsync("--fault", "unreadable");

        var spectra = Read(Folder).Spectra;
        Assert.Equal(40, spectra.Count);
        Assert.Equal(20, spectra.TakeWhile(spectrum => spectrum.Damage is null).Count());
    }

    [Fact]
    public async Task A_stall_leaves_the_run_unfinished()
    {
        var result = await ReplayAsync("--fault", "stalled");

        Assert.Contains("unfinished", result.Output);
        Assert.Equal(["brain.tile1.ibd", "brain.tile1.imzML", "brain.tile2.ibd", "brain.tile2.imzML"], Written());
    }

    [Fact]
    public async Task A_peak_table_can_be_replayed_with_its_masses_moved()
    {
        await File.WriteAllTextAsync(_temp["table.csv"], "x,y,500,1000\n1,1,5,6\n2,1,7,8\n");

        await CommandResult.RunAsync("replay", _temp["table.csv"], "--to", Folder, "--rate", "0", "--fault", "mass-offset");

        Assert.Equal(1000.03, Read(Folder).Spectra[1].Mz[1], 1e-9);
    }

    [Theory]
    [InlineData("brain.tile3.imzML")]
    [InlineData("BRAIN.tile07.ibd")]
    [InlineData("brain.done")]
    public async Task Files_of_an_earlier_run_are_left_alone(string name)
    {
        await File.WriteAllTextAsync(Path.Combine(Directory.CreateDirectory(Folder).FullName, name), "precious");

        var result = await ReplayAsync();

        Assert.Equal(3, result.ExitCode);
        Assert.Contains(name, result.Error);
        Assert.Equal([name], Written());
        Assert.Equal("precious", await File.ReadAllTextAsync(Path.Combine(Folder, name)));
    }

    [Fact]
    public async Task A_folder_is_not_replayed_into_itself()
    {
        await ReplayAsync();
        var before = Written();

        var result = await CommandResult.RunAsync("replay", Folder, "--to", Folder + Path.DirectorySeparatorChar, "--name", "again");

        Assert.Equal(3, result.ExitCode);
        Assert.Equal(before, Written());
    }

    [Theory]
    [InlineData("choose from dropout", "--fault", "gremlins")]
    [InlineData("neither profile spectra nor peak widths", "--fault", "resolution-loss")]
    [InlineData("no ion of a known matrix", "--fault", "matrix-loss", "--matrix", "MBT")]
    [InlineData("not a known matrix", "--fault", "matrix-loss", "--matrix", "custard")]
    [InlineData("--fault-at", "--fault", "dropout", "--fault-at", "50")]
    [InlineData("--fault-at", "--fault", "dropout", "--fault-at", "NaN")]
    [InlineData("from the start", "--fault", "mass-offset", "--fault-at", "0.5")]
    [InlineData("--fault-until", "--fault", "dropout", "--fault-until", "0.2")]
    [InlineData("--fault-strength", "--fault", "dropout", "--fault-strength", "0")]
    [InlineData("without --fault", "--fault-at", "0.5")]
    [InlineData("--tile-pixels", "--tile-pixels", "0")]
    [InlineData("plain file name", "--name", "a/b")]
    [InlineData("plain file name", "--name", ".hidden")]
    public async Task What_cannot_be_done_is_said_before_anything_is_written(string expected, params string[] arguments)
    {
        var result = await ReplayAsync(arguments);

        Assert.Equal(3, result.ExitCode);
        Assert.Contains(expected, result.Error);
        Assert.False(Directory.Exists(Folder));
    }

    [Fact]
    public async Task A_destination_that_is_neither_folder_nor_broker_is_refused()
    {
        var broker = await CommandResult.RunAsync("replay", Input, "--to", "mqtt://127.0.0.1:0");
        var file = await CommandResult.RunAsync("replay", Input, "--to", Input, "--rate", "0");

        Assert.Equal((3, 3), (broker.ExitCode, file.ExitCode));
        Assert.Contains("no broker's address", broker.Error);
        Assert.Contains("cannot be written there", file.Error);
    }

    private static RecordedRun Read(string path) => RecordedRun.Of(RunFiles.Open(path));

    private Task<CommandResult> ReplayAsync(params string[] more) =>
        CommandResult.RunAsync(["replay", Input, "--to", Folder, "--rate", "0", .. more]);

    private string[] Written() => [.. Directory.GetFiles(Folder).Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal)];
}

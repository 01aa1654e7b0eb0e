using MsiMonitor.Service.Store;
using MsiMonitor.Tests.Runs;
using MsiMonitor.Tests.Web;

namespace MsiMonitor.Tests.Faults;

/// <summary>A run of 4,800 spectra, which the service reads in several steps, is tampered with after the first.</summary>
public sealed class MidReadTests : IDisposable
{
    private const int Lines = 80;

    private readonly RunBench _bench = new();

    public MidReadTests()
    {
        Acquisition.WriteWhole(_bench["a.imzML"], Lines);
        _bench.Scan();
        while (_bench.Runs is not [{ Spectra: > 0 }])
        {
            _bench.Time.Advance(TimeSpan.FromSeconds(_bench.Step() ? 0.6 : 0.001));
        }

        Assert.InRange(_bench.Run.Spectra, 1, (Lines * Acquisition.Width) - 1);
    }

    private RunRecord Record => _bench.Store.Load(_bench.Run.Id)!;

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_file_that_is_replaced_is_judged_as_it_now_is(bool inPlace)
    {
        var other = Acquisition.WriteWhole(Path.Combine(_bench.Data, "other.imzML"), Acquisition.Lines);
        foreach (var extension in new[] { "ibd", "imzML" })
        {
            if (!inPlace)
            {
                File.Delete(_bench[$"a.{extension}"]);
            }

            Overwrite($"a.{extension}", File.ReadAllBytes(Path.ChangeExtension(other, extension)));
        }

        await UntilAsync(() => _bench.Run.Spectra == Acquisition.Lines * Acquisition.Width);

        Assert.Equal((RunState.Complete, Acquisition.Lines * Acquisition.Width, 0),
            (_bench.Run.State, _bench.Run.Spectra, _bench.Run.UnreadableSpectra));
        Assert.All(_bench.Alerts("unreadable"), alert => Assert.True(alert.Withdrawn));
        Assert.InRange(_bench.SpectraTotal, _bench.Run.Spectra, Lines * Acquisition.Width);
    }

    [Fact]
    public async Task A_file_that_is_removed_is_read_to_its_end_and_counted_once_when_it_comes_back()
    {
        Array.ForEach(["a.ibd", "a.imzML"], name => File.Move(_bench[name], Path.Combine(_bench.Data, name)));
        await UntilAsync(() => true);
        Assert.Equal((RunState.Complete, Lines * Acquisition.Width), (_bench.Run.State, _bench.Run.Spectra));

        var version = Record.Tiles[0].Version;
        Array.ForEach(["a.ibd", "a.imzML"], name => Overwrite(name, File.ReadAllBytes(Path.Combine(_bench.Data, name))));
        await UntilAsync(() => Record.Tiles[0].Version != version);

        Assert.Equal(Lines * Acquisition.Width, _bench.SpectraTotal);
    }

    [Fact]
    public async Task A_file_that_is_emptied_is_reported_and_read_whole_once_it_is_restored()
    {
        var bytes = File.ReadAllBytes(_bench["a.ibd"]);
        Overwrite("a.ibd", []);
        await UntilAsync(() => _bench.Alerts("unreadable") is [_, ..]);

        Overwrite("a.ibd", bytes);
        await UntilAsync(() => _bench.Run is { Spectra: Lines * Acquisition.Width, UnreadableSpectra: 0 });

        Assert.Equal(Lines * Acquisition.Width, _bench.SpectraTotal);
        Assert.All(_bench.Alerts("unreadable"), alert => Assert.True(alert.Withdrawn));
    }

    private void Overwrite(string name, byte[] bytes)
    {
        using var file = new FileStream(_bench[name], FileMode.Create, FileAccess.Write, FileShare.ReadWrite);
        file.Write(bytes);
    }

    /// <summary>
    /// Reads on before looking at the folder again. A whole run is probed on another thread, which the clock cannot hurry.
    /// </summary>
    private Task UntilAsync(Func<bool> holds)
    {
        _bench.Step();
        return RunningService.Eventually(() =>
        {
            _bench.Pass(seconds: 400);
            return Task.FromResult(_bench.Run.State == RunState.Complete && holds());
        });
    }
}

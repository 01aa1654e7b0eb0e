using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using MsiMonitor.Service.Intake;
using MsiMonitor.Spectra;
using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.Intake;

public sealed class FolderScannerTests : IRunIntake, IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly FakeTimeProvider _time = new(DateTimeOffset.UtcNow);
    private readonly List<RunListing> _offers = [];
    private readonly FolderScanner _scanner;

    public FolderScannerTests() =>
        _scanner = new FolderScanner(new FolderLayout("flex", _folder.Path, TilePattern.Default), this, _time, NullLogger.Instance);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_rescan_finds_without_any_event_what_has_changed_and_nothing_else()
    {
        Write("a/b/c/deep.imzML", "still.imzML");
        Assert.Equal(["deep", "still"], Rescan().Select(run => run.Key.Name).Order());
        Assert.Empty(Rescan());

        Write("a/b/c/deep.ibd");

        Assert.Equal("deep", Assert.Single(Rescan()).Key.Name);
    }

    [Fact]
    public void A_poll_follows_a_run_under_way_without_events_and_another_only_after_one()
    {
        Write("live.tile1.imzML");
        Rescan();
        Write("live.tile2.imzML", "new.imzML");
        Assert.Equal(2, Assert.Single(Offered(_scanner.Poll)).Tiles.Count);

        Assert.True(_scanner.Notice(_folder["new.imzML"]));

        Assert.Equal("new", Assert.Single(Offered(_scanner.Poll)).Key.Name);
    }

    [Fact]
    public void A_poll_lists_every_tile_but_sees_an_old_one_change_only_after_an_event_or_a_rescan()
    {
        Write([.. Enumerable.Range(1, 20).Select(number => $"live.tile{number}.imzML"), "live.TILE3.ibd"]);
        Rescan();
        Write("live.tile1.ibd");
        Rescan();
        File.WriteAllText(_folder["live.tile1.ibd"], "longer");
        File.WriteAllText(_folder["live.tile2.imzML"], "longer");
        Assert.Empty(Offered(_scanner.Poll));

        _scanner.Notice(_folder["live.tile1.ibd"]);
        Write("live.tile21.imzML");

        var tiles = Assert.Single(Offered(_scanner.Poll)).Tiles;
        Assert.Equal(Enumerable.Range(1, 21), tiles.Select(tile => (int)tile.Number));
        Assert.Equal((7, 1), (tiles[0].Bytes, tiles[1].Bytes));
        Assert.Equal(6, Assert.Single(Rescan()).Tiles[1].Bytes);
    }

    [Fact]
    public void Tiles_go_by_number_in_any_letter_case_and_a_second_of_one_number_is_not_lost()
    {
        Write("brain.tile10.imzML", "brain.TILE9.IMZML", "brain.tile02.imzml", "brain.tile2.imzML");

        var runs = Rescan();

        Assert.Equal([2, 9, 10], runs.Single(run => run.Key.IsTiled).Tiles.Select(tile => tile.Number));
        Assert.Equal("brain.tile2", runs.Single(run => !run.Key.IsTiled).Key.Name);
    }

    [Fact]
    public void An_instruments_slow_clock_does_not_make_a_new_run_look_old()
    {
        Rescan();
        _time.Advance(TimeSpan.FromHours(3));
        Write("brain.tile1.imzML");

        Assert.Equal(TimeSpan.Zero, Assert.Single(Rescan()).Age);
    }

    [SkippableFact]
    public void A_link_that_loops_is_not_followed()
    {
        Skip.If(OperatingSystem.IsWindows(), "Making a link needs a privilege.");
        Write("qc.imzML");
        Directory.CreateSymbolicLink(_folder["again"], _folder.Path);

        Assert.Single(Rescan());
    }

    void IRunIntake.Offer(RunListing listing) => _offers.Add(listing);

    void IRunIntake.CaughtUp(string instrument) => Assert.Equal("flex", instrument);

    private RunListing[] Rescan() => Offered(() => _scanner.Rescan(CancellationToken.None));

    private RunListing[] Offered(Action look)
    {
        _offers.Clear();
        look();
        return [.. _offers];
    }

    private void Write(params string[] names)
    {
        foreach (var path in names.Select(name => _folder[name]))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.WriteAllText(path, "x");
        }
    }
}

using System.Text.Json.Nodes;
using Microsoft.Extensions.Logging.Abstractions;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Service.Intake;
using MsiMonitor.Service.Store;
using MsiMonitor.Spectra;
using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.Store;

public sealed class RunStoreTests : IDisposable
{
    /// <summary>Format 1, as docs/storage.md describes it. A release that cannot read this would lose a lab's history.</summary>
    private const string Version1 = """
        {
          "formatVersion": 1,
          "run": {
            "id": "brain-0", "instrument": " Flex ", "folder": "", "name": "brain", "tiled": true, "state": "stalled", "verdict": "fail",
            "firing": ["dropout"], "spectra": 120, "unreadableSpectra": 2, "countedSpectra": 130, "countedUnreadableSpectra": 3, "tiles": 1,
            "method": "QC", "matrix": "DHB", "polarity": "negative", "startedAt": "2025-10-26T00:30:00.1234567+00:00",
            "lastTileAt": "2025-10-26T00:31:00+00:00", "updatedAt": "2025-10-26T00:36:00+00:00"
          },
          "alerts": [{
            "id": "brain-0-dropout-80", "key": "dropout-80", "check": "dropout", "severity": "critical", "symptom": "Empty.",
            "likelyCauses": "the laser.", "action": "look.", "firstSpectrum": 60, "firstX": 1, "firstY": 2, "firstTile": 1,
            "lastTile": null,
            "raisedAt": "2025-10-26T00:31:00+00:00", "resolvedAt": null, "withdrawn": false
          }],
          "checks": [{ "check": "stripes", "state": "not-measurable", "detail": "Too few lines.", "value": null }],
          "measures": { "medianTic": 1500.5 },
          "ions": [{ "mz": 760.585, "matrix": false, "madStd11": 0.1, "spatialChaos": null, "moranI": 0.8 }],
          "notes": ["A note."],
          "tiles": [{
            "number": 1, "name": "brain.tile1.imzML", "version": "1@2 3@4", "state": "read",
            "spectra": 120, "unreadableSpectra": 2, "problem": null
          }]
        }
        """;

    private readonly TempFolder _folder = new();

    public RunStoreTests()
    {
        Directory.CreateDirectory(Path.GetDirectoryName(RecordPath)!);
        File.WriteAllText(RecordPath, Version1);
    }

    private string RecordPath => _folder["runs/brain-0/run.json"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_version_1_record_is_written_back_with_every_name_and_value()
    {
        Use(store => store.Save(store.Load("brain-0")!, tic: null));

        AssertKeeps(JsonNode.Parse(Version1), JsonNode.Parse(File.ReadAllText(RecordPath)));

        // Fields may be added; none may go or change.
        static void AssertKeeps(JsonNode old, JsonNode written)
        {
            switch (old)
            {
                case JsonObject fields:
                    Assert.All(fields, field => AssertKeeps(field.Value, Assert.Contains(field.Key, written.AsObject())));
                    break;
                case JsonArray items:
                    Assert.Equal(items.Count, written.AsArray().Count);
                    Assert.All(items, (item, i) => AssertKeeps(item, written[i]));
                    break;
                default:
                    Assert.Equal(old?.ToString(), written?.ToString());
                    break;
            }
        }
    }

    [Fact]
    public void A_run_id_is_the_same_in_every_release() =>
        // printf 'flex\0day 1\0Brain #2\0tiled' | sha256sum
        Assert.Equal("brain-2-3f52510a0e8b", new RunKey("flex", "day 1", "Brain #2", IsTiled: true).ToId());

    [Fact]
    public void The_index_keeps_spaces_letter_case_and_times_and_takes_filters_as_values() => Use(store =>
    {
        var run = Assert.Single(store.Runs(new RunFilter(" Flex ", RunState.Stalled)));

        Assert.Equal(("", new DateTimeOffset(2025, 10, 26, 0, 30, 0, TimeSpan.Zero).AddTicks(1_234_567)), (run.Folder, run.StartedAt));
        Assert.Empty(store.Runs(new RunFilter(" flex ")));
        Assert.Empty(store.Runs(new RunFilter("x' OR 1 = 1")));
        Assert.Empty(store.Runs(new RunFilter(State: RunState.Complete)));
        Assert.Single(store.Alerts(new AlertFilter(" Flex ", "brain-0", AlertState.Firing)));
        Assert.Empty(store.Alerts(new AlertFilter(State: AlertState.Resolved)));
    });

    [Theory]
    [InlineData("deleted")]
    [InlineData("truncated")]
    [InlineData("overwritten")]
    [InlineData("zeroed after its header")]
    public void A_lost_index_is_rebuilt_from_the_record(string damage)
    {
        Use(_ => { });
        var index = _folder["index/index.db"];
        var bytes = File.ReadAllBytes(index);
        File.Delete(index);
        if (damage != "deleted")
        {
            File.WriteAllBytes(index, damage switch
            {
                "truncated" => bytes[..10_000],
                "overwritten" => [.. bytes.Select(_ => (byte)'x')],
                _ => [.. bytes[..8_192], .. new byte[bytes.Length - 8_192]],
            });
        }

        Use(store => Assert.Equal((1, 1), (store.Runs(new RunFilter()).Count, store.Alerts(new AlertFilter()).Count)));
    }

    [Fact]
    public void The_index_follows_records_that_changed_or_were_deleted_behind_its_back()
    {
        Use(_ => { });
        File.WriteAllText(RecordPath, Version1.Replace("\"spectra\": 120", "\"spectra\": 1200"));
        Use(store => Assert.Equal(1_200, Assert.Single(store.Runs(new RunFilter())).Spectra));

        Directory.Delete(_folder["runs/brain-0"], recursive: true);
        Use(store => Assert.Equal((0, 0), (store.Runs(new RunFilter()).Count, store.Alerts(new AlertFilter()).Count)));
    }

    [Theory]
    [InlineData("")]
    [InlineData("[]")]
    [InlineData("""{ "formatVersion": 1, "run": null }""")]
    public void A_damaged_record_is_set_aside_and_not_destroyed(string text)
    {
        File.WriteAllText(RecordPath, text);

        Use(store => Assert.Empty(store.Runs(new RunFilter())));

        Assert.Equal(text, File.ReadAllText(RecordPath + ".damaged"));
    }

    [Fact]
    public void A_newer_folder_is_refused_untouched()
    {
        File.WriteAllText(_folder["msi-monitor.json"], """{ "formatVersion": 2 }""");

        Assert.Contains("format version 2", Assert.Throws<UnusableInputException>(() => Use(_ => { })).Message);
        Assert.Equal(["msi-monitor.json", "runs"], Directory.GetFileSystemEntries(_folder.Path).Select(Path.GetFileName).Order());
    }

    [Fact]
    public void A_newer_record_is_refused_untouched()
    {
        File.WriteAllText(RecordPath, """{ "formatVersion": 2, "run": "unknown" }""");

        Assert.Equal(RecordPath, Assert.Throws<UnusableInputException>(() => Use(_ => { })).Subject);
        Assert.True(File.Exists(RecordPath));
    }

    [Fact]
    public void A_second_owner_is_refused() => Use(_ =>
        Assert.Contains("another msi-monitor", Assert.Throws<UnusableInputException>(() => DataFolder.Open(_folder.Path)).Message));

    [Fact]
    public void An_image_comes_back_with_its_place_and_its_unmeasured_cells() => Use(store =>
    {
        store.Save(store.Load("brain-0")!, new TicImage(new IonImage(3, 1, [0, double.NaN, 2.5]) { Origin = new Pixel(-4, 7) }, 2));

        var tic = store.LoadTic("brain-0")!;

        Assert.Equal((new Pixel(-4, 7), 2), (tic.Image.Origin, tic.Step));
        Assert.Equal([0, double.NaN, 2.5], tic.Image.Values);
        Assert.Null(store.LoadTic("../runs/brain-0"));
    });

    [Fact]
    public void Labels_come_back_with_their_own_image_and_with_no_other() => Use(store =>
    {
        var (record, path) = (store.Load("brain-0")!, _folder["runs/brain-0/labels.bin"]);
        var tic = new TicImage(new IonImage(2, 1, [1, 2]), 1) { Labels = [PixelLabel.Background, PixelLabel.Spoiled] };
        store.Save(record, tic);
        var bytes = File.ReadAllBytes(path);
        PixelLabel[]? LabelsFrom(byte[] content)
        {
            File.WriteAllBytes(path, content);
            return store.LoadTic("brain-0")!.Labels;
        }

        Assert.Equal([1, 3], bytes[24..]);
        Assert.Equal(tic.Labels, LabelsFrom(bytes));
        Assert.Null(LabelsFrom(bytes[..^1]));
        Assert.Null(LabelsFrom([.. bytes[..^1], 4]));
        store.Save(record, new TicImage(new IonImage(1, 2, [1, 2]), 1));
        Assert.False(File.Exists(path));
        Assert.Null(LabelsFrom(bytes));
    });

    private void Use(Action<RunStore> use)
    {
        using var data = DataFolder.Open(_folder.Path);
        using var store = new RunStore(data, NullLogger.Instance);
        use(store);
    }
}

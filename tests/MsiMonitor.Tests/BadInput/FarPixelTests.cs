using System.Text.Json;
using MsiMonitor.Tests.Reading;
using MsiMonitor.Tests.Support;
using MsiMonitor.Tests.Web;

namespace MsiMonitor.Tests.BadInput;

/// <summary>Even one row or column from one such pixel to the next would take a gigabyte.</summary>
[Collection(nameof(Alone))]
public sealed class FarPixelTests : IDisposable
{
    private const long MaxAllocated = 500_000_000;

    private static readonly (int X, int Y)[] Pixels =
    [
        .. Enumerable.Range(0, 144).Select(i => (1 + (i % 12), 1 + (i / 12))),
        (1_000_000_000, 12), (1_000_000_000, 1_000_000_000), (-int.MaxValue, int.MaxValue), (int.MaxValue, -int.MaxValue),
    ];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("info")]
    [InlineData("check")]
    [InlineData("score --mz 300")]
    [InlineData("clean --matrix-region auto --out @clean.imzML")]
    [InlineData("autocorrelation")]
    [InlineData("compare --regions @regions.csv")]
    [InlineData("lpm --components 2 --restarts 1 --out @out")]
    [InlineData("mcr --components 2 --out @out")]
    [InlineData("report --regions @regions.csv --out @out")]
    [InlineData("replay --rate 0 --fault hot-spots --to @out")]
    public async Task No_command_lays_a_grid_between_them(string line)
    {
        File.WriteAllLines(_folder["regions.csv"], ["x,y,region", .. Pixels.Select(at => $"{at.X},{at.Y},{(at.X <= 6 ? "a" : "b")}")]);
        var words = line.Split(' ').Select(word => word is ['@', .. var name] ? _folder[name] : word).ToArray();
        var before = GC.GetTotalAllocatedBytes();

        var result = await CommandResult.RunAsync([words[0], Write(_folder.Path), .. words[1..]]);

        Assert.True(result.ExitCode == 0 || (line == "check" && result.ExitCode < 3), result.Error);
        Assert.InRange(GC.GetTotalAllocatedBytes() - before, 0, MaxAllocated);
    }

    [Fact]
    public async Task Nor_does_the_service()
    {
        await using var service = await RunningService.StartAsync();
        Write(service.Watched);
        var run = $"/api/runs/{(await service.RunWithAsync(Pixels.Length)).GetProperty("id")}";
        JsonElement ion = default;
        await RunningService.Eventually(
            async () => (ion = await service.GetAsync($"{run}/image?mz=300")).GetProperty("progress").GetDouble() == 1);

        Assert.All([await service.GetAsync($"{run}/tic"), ion.GetProperty("image")], image =>
        {
            Assert.InRange(image.GetProperty("values").GetArrayLength(), 1, 1_024 * 1_024);
            Assert.Equal(5, image.GetProperty("values").EnumerateArray().Count(cell => cell.ValueKind == JsonValueKind.Number));
        });
    }

    [Fact]
    public async Task Pixels_that_are_all_far_apart_make_no_image()
    {
        var random = new Random(1);
        File.WriteAllLines(_folder["run.csv"], ["x,y,300", .. Enumerable.Range(0, 100).Select(_ => $"{random.Next()},{random.Next()},1")]);

        var result = await CommandResult.RunAsync("score", _folder["run.csv"], "--mz", "300");

        Assert.Equal(3, result.ExitCode);
        Assert.Contains("too scattered for an image of at most 1048576 cells", result.Error);
    }

    internal static string Write(string folder)
    {
        var (sample, random) = (new ImzmlSample(), new Random(1));
        foreach (var (x, y) in Pixels)
        {
            var isTissue = x is > 3 and < 10 && y is > 3 and < 10;
            sample.Add(x, y, [300, 400, 500], [random.Next(10, 20) + (isTissue ? 500 : 0), random.Next(200, 400), isTissue ? 9 : 700]);
        }

        return sample.Save(Path.Combine(folder, "far.imzML"));
    }
}

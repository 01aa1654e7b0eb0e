using MsiMonitor.Spectra;

namespace MsiMonitor.Tests.Images;

internal static class TestImages
{
    public static IonImage Draw(int width, int height, Func<int, int, double> value) =>
        new(width, height, [.. Enumerable.Range(0, width * height).Select(i => value(i % width, i / width))]);

    /// <summary>Images of every shape up to 30 x 24, so that each vector remainder occurs, with holes, zeros and negative values.</summary>
    public static IEnumerable<IonImage> Assorted(int count)
    {
        var random = new Random(2015);
        for (var i = 0; i < count; i++)
        {
            var (holes, zeros, lowest) = (i % 4 * 0.12, i % 3 == 0 ? 0.6 : 0, i % 5 == 0 ? -300 : 0);
            yield return Draw(1 + (i % 30), random.Next(1, 25), (_, _) =>
                random.NextDouble() < holes ? double.NaN : random.NextDouble() < zeros ? 0 : random.Next(lowest, 900));
        }
    }

    public static void AssertClose(double? expected, double? actual, double tolerance)
    {
        Assert.Equal(expected is null, actual is null);
        Assert.Equal(expected ?? 0, actual ?? 0, tolerance);
    }
}

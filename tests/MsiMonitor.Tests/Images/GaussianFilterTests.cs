using MsiMonitor.Analysis.Images;

namespace MsiMonitor.Tests.Images;

public class GaussianFilterTests
{
    [Theory]
    [InlineData(9, 7, 2)]
    [InlineData(32, 2, 6)]
    [InlineData(45, 13, 1)]
    [InlineData(70, 41, 6)]
    public void The_blur_equals_its_definition_at_any_width_and_height(int width, int height, int sigma)
    {
        var random = new Random(5);
        double[] grid = [.. Enumerable.Range(0, width * height).Select(_ => random.NextDouble())];
        double Bell(int distance) => Math.Abs(distance) > 3 * sigma ? 0 : Math.Exp(-0.5 * distance * distance / (sigma * sigma));
        var bell = Enumerable.Range(0, 100).Select(Bell).ToArray();
        var total = Math.Pow((2 * bell.Sum()) - 1, 2);
        var blurred = new double[grid.Length];

        new GaussianFilter(sigma).Apply(grid, width, blurred);

        for (var i = 0; i < grid.Length; i++)
        {
            var (y, x) = Math.DivRem(i, width);
            var terms = grid.Select((value, j) => value * bell[Math.Abs(x - (j % width))] * bell[Math.Abs(y - (j / width))]);
            Assert.Equal(terms.Sum() / total, blurred[i], 1e-12);
        }
    }
}

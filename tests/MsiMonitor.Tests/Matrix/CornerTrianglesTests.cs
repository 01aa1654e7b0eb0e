using MsiMonitor.Analysis.Matrix;
using MsiMonitor.Spectra;

namespace MsiMonitor.Tests.Matrix;

public class CornerTrianglesTests
{
    private static readonly CornerTriangles Box = new(new Pixel(-3, 10), new Pixel(8, 14));

    [Fact]
    public void Each_leg_is_a_sixth_of_the_width() => Assert.Equal(
        [
            "##........##",
            "#..........#",
            "............",
            "#..........#",
            "##........##",
        ],
        Draw(Box));

    [Fact]
    public void Each_leg_can_be_set() => Assert.Equal(
        [
            "######......",
            "###.........",
            "...........#",
            "#..........#",
            "##.........#",
        ],
        Draw(Box with { TopLeft = new(6, 2), TopRight = new(0, 0), BottomRight = new(1, 3) }));

    [Fact]
    public void Nothing_outside_the_box_is_inside() => Assert.False(Box.Contains(new Pixel(-4, 10)));

    private static IEnumerable<string> Draw(CornerTriangles corners) => Enumerable.Range(10, 5)
        .Select(y => string.Concat(Enumerable.Range(-3, 12).Select(x => corners.Contains(new Pixel(x, y)) ? '#' : '.')));
}

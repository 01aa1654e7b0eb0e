using MsiMonitor.Checks.Findings;
using MsiMonitor.Service.Runs;
using MsiMonitor.Spectra;

namespace MsiMonitor.Tests.Runs;

public class TicImagesTests
{
    private const double None = double.NaN;

    [Fact]
    public void Shrinking_averages_what_was_measured_and_keeps_zero_apart_from_nothing()
    {
        var image = new IonImage(6, 2, [1, 3, 0, None, None, None, 5, None, 0, 0, None, None]);

        var small = TicImages.Compose(maxSide: 3, new TicImage(image, 1));

        Assert.Equal(2, small.Step);
        Assert.Equal([3, 0, None], small.Image.Values);
    }

    [Fact]
    public void A_later_layer_covers_an_earlier_one_only_where_it_was_measured()
    {
        var earlier = new TicImage(new IonImage(3, 1, [1, 2, 3]) { Origin = new Pixel(10, 5) }, 1);
        var later = new TicImage(new IonImage(3, 1, [7, None, 9]) { Origin = new Pixel(11, 5) }, 1);

        var both = TicImages.Compose(maxSide: 100, earlier, later);

        Assert.Equal(new Pixel(10, 5), both.Image.Origin);
        Assert.Equal([1, 7, 3, 9], both.Image.Values);
    }
}

using MsiMonitor.Checks.Findings;
using MsiMonitor.Service.Runs;
using MsiMonitor.Spectra;
using static MsiMonitor.Checks.Findings.PixelLabel;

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
        Assert.Null(both.Labels);
    }

    [Fact]
    public void Shrinking_loses_no_spoiled_pixel_and_a_later_layer_labels_its_cells_anew()
    {
        var image = new IonImage(6, 1, [1, 1, 1, 1, None, None]);
        var earlier = new TicImage(image, 1) { Labels = [Spoiled, Tissue, Background, Background, NotMeasured, NotMeasured] };
        var later = new TicImage(new IonImage(2, 1, [1, None]), 1) { Labels = [Background, NotMeasured] };

        Assert.Equal([Spoiled, Background, NotMeasured], TicImages.Compose(maxSide: 3, earlier).Labels!);
        Assert.Equal([Background, Tissue], TicImages.Compose(maxSide: 6, earlier, later).Labels![..2]);
        Assert.Equal([Background, NotMeasured], TicImages.Compose(maxSide: 6, new TicImage(image, 1), later).Labels![..2]);
    }
}

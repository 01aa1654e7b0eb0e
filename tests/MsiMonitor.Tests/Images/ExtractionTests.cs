using MsiMonitor.Analysis.Images;
using MsiMonitor.Spectra;
using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.Images;

public class ExtractionTests
{
    [Fact]
    public void Zero_stays_zero_while_unreadable_and_missing_pixels_are_unmeasured()
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["run.csv"], "x,y,600,500\n-1,7,9,0\n0,7,9,oops\n1,7,9,4\n0,8,9,5\n");

        var run = ExtractedIons.From(folder["run.csv"], [500], null, _ => { });

        Assert.Equal([0, double.NaN, 4, double.NaN, 5, double.NaN], run.Grid.Draw(run.Ions[0].Intensities).Values);
        Assert.Contains("Unreadable spectra, left out of the images as unmeasured: 1.", run.Notes);
    }

    [Fact]
    public void A_window_sums_its_points_with_both_bounds_included()
    {
        var window = new IonWindow(500, Tolerance.Daltons(0.2), columns: null);

        window.Add(Peaks([499.79, 499.8, 499.8, 500, 500.2, 500.21], [1, 2, 4, 8, 16, 32]));
        window.Add(Peaks([], []));

        Assert.Equal([30, 0], window.Intensities);
        Assert.Null(window.Mismatch);
    }

    [Fact]
    public void In_a_table_only_the_nearest_column_counts_and_of_equals_the_first()
    {
        double[] columns = [499.9, 500.05, 500.05, 500.1];
        var window = new IonWindow(500, Tolerance.Daltons(0.2), columns);

        window.Add(Peaks(columns, [1, 2, 4, 8]));

        Assert.Equal([2], window.Intensities);
        Assert.Equal(500.05, window.Column);
    }

    [Fact]
    public void Positions_in_micrometres_become_neighbours()
    {
        var grid = new PixelGrid("run", [new(1010, 40), new(1060, 40), new(1160, 65)]);

        Assert.Equal([1, 2, double.NaN, double.NaN, double.NaN, double.NaN, double.NaN, 3], grid.Draw([1, 2, 3]).Values);
        Assert.Contains("step by 50 in x and 25 in y", Assert.Single(grid.Notes));
    }

    [Fact]
    public void Pixels_billions_apart_get_a_small_grid()
    {
        var grid = new PixelGrid("run", [new(int.MinValue, 0), new(int.MinValue + 1, 1), new(int.MaxValue, 1_000_000_000)]);

        var image = grid.Draw([1, 2, 3]);

        Assert.Equal((21, 21, 2.0, 3.0), (image.Width, image.Height, image[1, 1], image[20, 20]));
        Assert.Contains("far apart", Assert.Single(grid.Notes));
    }

    [Fact]
    public void Pixels_that_fit_no_grid_are_refused() => Assert.Contains(
        "too scattered",
        Assert.Throws<UnusableInputException>(() => new PixelGrid("run", [.. Enumerable.Range(0, 5000).Select(i => new Pixel(i, i))])).Cause);

    private static Spectrum Peaks(double[] mz, double[] intensity)
    {
        var spectrum = new Spectrum();
        spectrum.Reset(mz.Length);
        mz.CopyTo(spectrum.Mz);
        intensity.CopyTo(spectrum.Intensity);
        return spectrum;
    }
}

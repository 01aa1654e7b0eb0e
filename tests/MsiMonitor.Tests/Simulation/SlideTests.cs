using MsiMonitor.Simulation;
using MsiMonitor.Simulation.Tissue;
using MsiMonitor.Spectra;

namespace MsiMonitor.Tests.Simulation;

public class SlideTests
{
    private static readonly Scenario Square = new() { Width = 60, Height = 60, Ions = 2 };
    private static readonly Scenario Filled = Square with { Outline = Outline.FilledRectangle };

    public static TheoryData<bool, bool> Rasters => new() { { false, false }, { false, true }, { true, false }, { true, true } };

    [Theory]
    [MemberData(nameof(Rasters))]
    public void A_straight_end_is_crossed_within_a_few_lines(bool vertical, bool backwards)
    {
        var lines = TissueByLine(Filled with { Raster = RasterOf(vertical, backwards), StraightEnds = StraightEnds.Last });

        // Four degrees over 60 pixels are 4.2 lines, and the edge is ragged by a line or two.
        Assert.InRange(lines.Count(share => share is > 0 and < 1), 1, 8);
        Assert.All(lines[..35], share => Assert.Equal(1, share));
        Assert.All(lines[^3..], share => Assert.Equal(0, share));
    }

    [Theory]
    [MemberData(nameof(Rasters))]
    public void A_tear_takes_much_of_a_few_lines_or_a_little_of_each(bool vertical, bool backwards)
    {
        var scenario = Filled with { Raster = RasterOf(vertical, backwards) };

        var along = TissueByLine(scenario with { Tear = TearDirection.Along });
        Assert.InRange(along.Count(share => share < 1), 2, 13);
        Assert.InRange(along.Min(), 0, 0.7);
        Assert.All(TissueByLine(scenario with { Tear = TearDirection.Across }), share => Assert.InRange(share, 54 / 60.0, 59 / 60.0));
    }

    [Theory]
    [MemberData(nameof(Rasters))]
    public void A_leading_margin_comes_before_the_first_tissue(bool vertical, bool backwards)
    {
        var lines = TissueByLine(Square with { Raster = RasterOf(vertical, backwards), LeadingMargin = 0.4 });

        Assert.InRange(Array.FindIndex(lines, share => share > 0), 24, 32);
    }

    [Theory]
    [InlineData("SectionsInOneRectangle", true, 4, 4)]
    [InlineData("SpotsInOneRectangle", true, 6, 36)]
    [InlineData("SpotsApart", false, 6, 36)]
    public void Several_pieces_lie_apart_on_one_slide(string outline, bool isAllMeasured, int min, int max)
    {
        var run = (Square with { Width = 100, Height = 100, Outline = Enum.Parse<Outline>(outline) }).Open();

        Assert.InRange(Pieces([.. run.Sites.Select(site => site.Pixel).Where(run.IsTissue)]), min, max);
        Assert.Equal(isAllMeasured, run.Sites.Count == 100 * 100);
    }

    [Fact]
    public void The_truth_is_what_the_spectra_show_on_an_empty_background()
    {
        var run = (Square with { Background = BackgroundKind.Empty, IsTorn = true }).Open();
        var spectra = RecordedRun.Of(run).Spectra;
        var lit = spectra.Count(spectrum => spectrum.Count > 0);

        Assert.All(spectra, spectrum => Assert.Equal(spectrum.Count > 0, run.IsTissue(spectrum.Pixel)));
        Assert.False(run.IsTissue(new Pixel(61, 30)));
        Assert.Equal(lit / 3_600.0, run.TissueShare, 1e-12);
        Assert.Equal(lit / 4, spectra.Take(run.SpectrumAtTissueShare(0.25)).Count(spectrum => spectrum.Count > 0));
    }

    private static Raster RasterOf(bool vertical, bool backwards) =>
        new(vertical, FromRight: vertical && backwards, FromBottom: !vertical && backwards);

    private static double[] TissueByLine(Scenario scenario) =>
        [.. scenario.Open().Sites.GroupBy(site => site.Line).Select(line => line.Average(site => site.IsTissue ? 1.0 : 0))];

    private static int Pieces(HashSet<Pixel> tissue)
    {
        var pieces = 0;
        for (; tissue.Count > 0; pieces++)
        {
            for (var reached = new Stack<Pixel>([tissue.First()]); reached.TryPop(out var pixel);)
            {
                if (tissue.Remove(pixel))
                {
                    var (x, y) = pixel;
                    Array.ForEach<Pixel>([new(x - 1, y), new(x + 1, y), new(x, y - 1), new(x, y + 1)], reached.Push);
                }
            }
        }

        return pieces;
    }
}

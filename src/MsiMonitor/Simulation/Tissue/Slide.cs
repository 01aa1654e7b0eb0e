using MsiMonitor.Spectra;

namespace MsiMonitor.Simulation.Tissue;

/// <summary>A scenario's sections, and the order in which the laser visits their pixels. Positions start at 1, as imzML asks.</summary>
internal sealed class Slide
{
    private const int GapPixels = 4;
    private const double LostCoreShare = 0.1;

    private readonly List<Site> _sites = [];

    public Slide(Scenario scenario)
    {
        var (dice, layout) = (new Dice(scenario.Seed, stream: 2), new Dice(scenario.Seed, stream: 6));
        var anatomy = Anatomy.Of(scenario.Tissue, dice);
        CompartmentSignals = anatomy.Signals;
        var whole = new Box(new Pixel(1, 1), scenario.Width, scenario.Height);
        var mounted = scenario.Outline.HasMargins() ? whole.After(scenario.LeadingMargin, scenario.Raster) : whole;
        List<Section> sections = [.. Boxes(scenario.Outline, mounted, sections: 2 + dice.Below(2), layout)
            .Select(box => new Section(scenario, scenario.Outline.IsSpots() ? new Core(anatomy, layout) : anatomy, box, dice, layout))];
        if (scenario.Outline.HasMargins())
        {
            Acquire(scenario.Raster, whole, pixel => sections.MinBy(section => section.DistanceToCentre(pixel))!);
        }
        else
        {
            sections.ForEach(section => Acquire(scenario.Raster, section.Box, _ => section));
        }

        List<Site> tissue = [.. _sites.Where(site => site.IsTissue)];
        TissueShare = tissue.Count / Math.Max(1.0, _sites.Count);
        MeanShares = [.. Enumerable.Range(0, Anatomy.Compartments)
            .Select(compartment => tissue.Select(site => site.Shares[compartment]).DefaultIfEmpty(1.0 / Anatomy.Compartments).Average())];
    }

    public IReadOnlyList<Site> Sites => _sites;

    public int Lines { get; private set; }

    /// <summary>Of the measured pixels.</summary>
    public double TissueShare { get; }

    public IReadOnlyList<double> CompartmentSignals { get; }

    /// <summary>Each compartment's share of all the tissue.</summary>
    public IReadOnlyList<double> MeanShares { get; }

    private static IEnumerable<Box> Boxes(Outline outline, Box slide, int sections, Dice dice)
    {
        if (outline.IsSpots())
        {
            var pitch = dice.Uniform(15, 28);
            return slide.Split(Math.Max(1, (int)(slide.Width / pitch)), Math.Max(1, (int)(slide.Height / pitch)), GapPixels)
                .Where((_, index) => index == 0 || !dice.Chance(LostCoreShare));
        }

        return outline switch
        {
            Outline.SectionsSideBySide => slide.Split(sections, 1, GapPixels),
            Outline.SectionsStacked => slide.Split(1, sections, GapPixels),
            Outline.SectionsInOneRectangle when slide.Width > 1.3 * slide.Height => slide.Split(sections, 1, GapPixels),
            Outline.SectionsInOneRectangle when slide.Height > 1.3 * slide.Width => slide.Split(1, sections, GapPixels),
            Outline.SectionsInOneRectangle => slide.Split(2, 2, GapPixels),
            _ => [slide],
        };
    }

    private void Acquire(Raster raster, Box region, Func<Pixel, Section> sectionAt)
    {
        foreach (var line in raster.Lines(region.TopLeft, region.Width, region.Height))
        {
            var before = _sites.Count;
            _sites.AddRange(line.Select(pixel => sectionAt(pixel).At(pixel, Lines)).OfType<Site>());
            Lines += _sites.Count > before ? 1 : 0;
        }
    }
}

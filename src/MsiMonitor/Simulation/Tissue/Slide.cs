using MsiMonitor.Spectra;

namespace MsiMonitor.Simulation.Tissue;

/// <summary>A scenario's sections, and the order in which the laser visits their pixels. Positions start at 1, as imzML asks.</summary>
internal sealed class Slide
{
    private const int GapPixels = 4;

    private readonly List<Site> _sites = [];

    public Slide(Scenario scenario)
    {
        var dice = new Dice(scenario.Seed, stream: 2);
        var anatomy = Anatomy.Of(scenario.Tissue, dice);
        CompartmentSignals = anatomy.Signals;
        foreach (var (topLeft, width, height) in Regions(scenario, sections: 2 + dice.Below(2)))
        {
            var section = new Section(scenario, anatomy, topLeft, width, height, dice);
            foreach (var line in scenario.Raster.Lines(topLeft, width, height))
            {
                var before = _sites.Count;
                _sites.AddRange(line.Select(pixel => section.At(pixel, Lines)).OfType<Site>());
                Lines += _sites.Count > before ? 1 : 0;
            }
        }
    }

    public IReadOnlyList<Site> Sites => _sites;

    public int Lines { get; }

    public IReadOnlyList<double> CompartmentSignals { get; }

    private static IEnumerable<(Pixel TopLeft, int Width, int Height)> Regions(Scenario scenario, int sections)
    {
        return scenario.Outline switch
        {
            Outline.SectionsSideBySide => Split(scenario.Width).Select(part => (new Pixel(part.Start, 1), part.Length, scenario.Height)),
            Outline.SectionsStacked => Split(scenario.Height).Select(part => (new Pixel(1, part.Start), scenario.Width, part.Length)),
            _ => [(new Pixel(1, 1), scenario.Width, scenario.Height)],
        };

        IEnumerable<(int Start, int Length)> Split(int length)
        {
            var pitch = (length + GapPixels) / sections;
            return Enumerable.Range(0, sections).Select(i => (1 + (i * pitch), Math.Max(1, pitch - GapPixels)));
        }
    }
}

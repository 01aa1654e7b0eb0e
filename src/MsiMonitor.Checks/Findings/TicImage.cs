using MsiMonitor.Spectra;

namespace MsiMonitor.Checks.Findings;

/// <summary>A run's total ion current, at most 1,024 cells a side.</summary>
/// <param name="Step">How many raster positions one cell spans in each direction: 1 unless the run is larger than that.</param>
internal sealed record TicImage(IonImage Image, int Step);

using System.Text.Json;
using MsiMonitor.Spectra;
using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.Images;

/// <summary>A small image and what NumPy, SciPy and spdep make of it, from Reference/generate.py.</summary>
internal sealed record ReferenceImage(string[] Rows, Dictionary<string, double?> Scores, Dictionary<string, double> PaperMeasures)
{
    public static Dictionary<string, ReferenceImage> All { get; } = JsonSerializer.Deserialize<Dictionary<string, ReferenceImage>>(
        File.ReadAllText(Path.Combine(Prerequisite.RepositoryRoot, "tests", "MsiMonitor.Tests", "Images", "Reference", "expected.json")),
        JsonSerializerOptions.Web)!;

    public IonImage Image => new(
        Rows[0].Split(',').Length,
        Rows.Length,
        [.. Rows.SelectMany(row => row.Split(',')).Select(cell => cell == "" ? double.NaN : double.Parse(cell))]);
}

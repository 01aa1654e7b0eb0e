using MsiMonitor.Spectra;

namespace MsiMonitor.Tests.Reading;

/// <summary>All that a reader delivers.</summary>
internal sealed record ReadRun(RunHeader Header, List<Spectrum> Spectra, IReadOnlyList<string> Notes)
{
    public bool[] Readable => [.. Spectra.Select(spectrum => spectrum.Damage is null)];

    /// <summary>Each spectrum as "x,y mz:intensity ...", or "damaged".</summary>
    public string[] Lines =>
    [
        .. Spectra.Select(s => s.Damage is not null
            ? "damaged"
            : $"{s.Pixel.X},{s.Pixel.Y}" + string.Concat(s.Mz.ToArray().Zip(s.Intensity.ToArray(), (mz, height) => $" {mz}:{height}"))),
    ];

    public static ReadRun From(string path)
    {
        using var reader = RunFiles.Open(path);
        var (buffer, spectra) = (new Spectrum(), new List<Spectrum>());
        while (reader.Read(buffer))
        {
            spectra.Add(new Spectrum());
            buffer.CopyTo(spectra[^1]);
            Assert.InRange(reader.Progress, 0, 1);
        }

        Assert.False(reader.Read(buffer));
        return new ReadRun(reader.Header, spectra, reader.Notes);
    }

    public static string Refusal(string path) => Assert.Throws<UnusableInputException>(() => From(path)).Message;

    public void AssertNote(string words) => Assert.Single(Notes, note => note.Contains(words, StringComparison.Ordinal));
}

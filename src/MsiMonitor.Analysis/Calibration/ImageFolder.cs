using MsiMonitor.Spectra.Files;

namespace MsiMonitor.Analysis.Calibration;

/// <summary>The rated images, found by the names that people type: in any letter case, with or without ".csv".</summary>
internal sealed class ImageFolder(string path)
{
    private readonly string[] _files = [.. InputFile.List(path).Select(file => System.IO.Path.GetFileName(file))];

    public string Path => path;

    /// <summary>The file's own name, or null. One image thus has one name, and cannot land on both sides of a cross-validation.</summary>
    public string? Find(string name) => Find(name, StringComparison.Ordinal) ?? Find(name, StringComparison.OrdinalIgnoreCase);

    private string? Find(string name, StringComparison comparison) =>
        Array.Find(_files, file => file.Equals(name, comparison) || file.Equals(name + ".csv", comparison));
}

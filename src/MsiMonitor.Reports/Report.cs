using System.Text.Json.Serialization;
using MsiMonitor.Analysis.Matrix;
using MsiMonitor.Analysis.Regions;
using MsiMonitor.Checks;
using MsiMonitor.Checks.Findings;

namespace MsiMonitor.Reports;

/// <summary>A finished report, ready to be written in any form.</summary>
/// <param name="Runs">Empty for a joint model alone.</param>
/// <param name="Joint">The sections that cover all runs.</param>
internal sealed record Report(ReportRequest Request, string Title, IReadOnlyList<RunChapter> Runs, IReadOnlyList<Section> Joint)
{
    public Verdict? Verdict => Runs.Max(run => (Verdict?)run.Survey.Assessment.Verdict);
}

internal sealed record RunChapter(RunSurvey Survey, IReadOnlyList<FileDigest> Files, IReadOnlyList<Section> Sections);

/// <summary>What it takes to repeat a run's part.</summary>
internal sealed record Provenance(string Name, CheckOptions Settings, IReadOnlyList<FileDigest> Files)
{
    public Affine? Affine { get; init; }

    public CornerLegs[]? Corners { get; init; }
}

internal sealed record FileDigest([property: JsonIgnore] string Path, long Bytes, string Sha256)
{
    public string Name => System.IO.Path.GetFileName(Path);
}

/// <summary>A part of the report, which its author fills in.</summary>
/// <param name="id">Its key in report.json.</param>
internal sealed class Section(string id, string title)
{
    public string Id => id;

    public string Title => title;

    public List<Block> Blocks { get; } = [];

    /// <summary>What goes into report.json.</summary>
    public object? Data { get; set; }

    /// <summary>Why the section, or the rest of it, could not be computed.</summary>
    public string? Obstacle { get; set; }

    /// <summary>By file name, what writes each CSV table to a path.</summary>
    public Dictionary<string, Action<string>> Tables { get; } = [];

    public void Say(string text) => Blocks.Add(new Paragraph(text, Severity: null));

    public void Warn(string text, Severity severity = Severity.Warning) => Blocks.Add(new Paragraph(text, severity));

    public void Show(params IEnumerable<Figure?> figures) => Blocks.Add(new Gallery([.. figures.OfType<Figure>()]));

    public void List(string[] header, IEnumerable<string[]> rows) => Blocks.Add(new Listing(header, [.. rows]));

    /// <summary>Facts without a value are left out.</summary>
    public void Facts(params (string Name, string? Value)[] facts) =>
        List([], facts.Where(fact => !string.IsNullOrEmpty(fact.Value)).Select(fact => new[] { fact.Name, fact.Value! }));
}

internal abstract record Block;

internal sealed record Paragraph(string Text, Severity? Severity) : Block;

/// <param name="Header">Empty for a list of names and values.</param>
internal sealed record Listing(string[] Header, IReadOnlyList<string[]> Rows) : Block;

internal sealed record Gallery(IReadOnlyList<Figure> Figures) : Block;

/// <param name="Reading">One line on what to make of it.</param>
/// <param name="Source">A data URI.</param>
internal sealed record Figure(string Title, string Reading, string Source)
{
    /// <summary>For a map, what its colours and its width stand for.</summary>
    public MapScale? Scale { get; init; }

    public FigureWidth Width { get; init; } = FigureWidth.Third;
}

/// <summary>Each value is its number of thirds of the page.</summary>
internal enum FigureWidth
{
    Third = 1,
    TwoThirds,
    Full,
}

internal sealed record MapScale(double Low, double High, string Unit, string Extent)
{
    /// <summary>For a map of classes, which has no scale: the name of each value from 0, or null for one that does not occur.</summary>
    public IReadOnlyList<string?>? Key { get; init; }

    /// <summary>Its colours at even stops, as 0xRRGGBB; null for viridis.</summary>
    public IReadOnlyList<int>? Stops { get; init; }
}

/// <summary>Ends a section with a reason, which is shown in its place.</summary>
internal sealed class NotComputableException(string reason) : Exception(reason);

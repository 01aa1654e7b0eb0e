using System.Globalization;
using System.Text.Json.Serialization;
using MsiMonitor.Analysis.Images;
using Spectre.Console;

namespace MsiMonitor.Commands;

/// <summary>One result of <c>score</c>: the scores, and either the image's path or the ion that they belong to.</summary>
internal sealed record ScoreRow : ImageScores
{
    public ScoreRow(ImageScores scores)
        : base(scores)
    {
    }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Image { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Mz { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Tolerance { get; init; }

    /// <inheritdoc cref="IonWindow.Column"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Column { get; init; }

    /// <inheritdoc cref="IonWindow.Mismatch"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Note { get; init; }

    private string Label => Image ?? (Column is { } column && column != Mz ? $"{Mz} (column {column})" : $"{Mz}");

    public static void Write(IAnsiConsole console, IReadOnlyList<ScoreRow> rows)
    {
        var table = new Table().Border(TableBorder.Simple).AddColumn(rows[0].Mz is null ? "Image" : $"m/z ± {rows[0].Tolerance}");
        foreach (var heading in new[] { "Quality", "madSTD", "Chaos", "Level sets", "Moran's I", "z" })
        {
            table.AddColumn(new TableColumn(heading).RightAligned().NoWrap());
        }

        foreach (var row in rows)
        {
            table.AddRow(
                new Text(row.Label), Cell(row.Quality, "F0"), Cell(row.MadStd11, "F4"), Cell(row.SpatialChaos, "F4"),
                Cell(row.LevelSets, "F4"), Cell(row.MoranI, "F3"), Cell(row.MoranZ, "F1"));
        }

        console.Write(table);
        console.WriteLine("Quality runs from 0 to 100. Low chaos is good; for the others, high is good.");
        if (rows.Any(row => (row.Quality + row.MadStd11 + row.SpatialChaos + row.LevelSets + row.MoranI) is null))
        {
            console.WriteLine("A dash: not measurable, since the image is too small, constant or scattered.");
        }
    }

    private static Text Cell(double? value, string format) => new(value?.ToString(format, CultureInfo.InvariantCulture) ?? "-");
}

using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Files;

namespace MsiMonitor.Analysis.Calibration;

/// <summary>A <see cref="QualityModel"/> as versioned JSON.</summary>
internal static class QualityModelFile
{
    // Format 2 adds the floor. A release that knows only format 1 must refuse such a file, not score without it.
    private const int FormatVersion = 2;
    private const int MaxBytes = 1 << 20;
    private const string ShippedName = "quality-model.json";
    private const string Mend = "`calibrate --out` writes one";

    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        NewLine = "\n",
        AllowTrailingCommas = true,
        ReadCommentHandling = JsonCommentHandling.Skip,
        NumberHandling = JsonNumberHandling.Strict,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public static QualityModel ReadShipped()
    {
        using var reader = new StreamReader(typeof(QualityModel).Assembly.GetManifestResourceStream(ShippedName)!);
        return Parse(ShippedName, reader.ReadToEnd());
    }

    public static QualityModel Read(string path)
    {
        using var reader = new StreamReader(InputFile.Open(path));
        try
        {
            return reader.BaseStream.Length <= MaxBytes
                ? Parse(path, reader.ReadToEnd())
                : throw new UnusableInputException(path, $"it is over 1 MB, too large for a quality model; {Mend}");
        }
        catch (IOException failure)
        {
            throw InputFile.Explain(path, failure);
        }
    }

    /// <summary>Replaces the file in one step, so that a failure leaves an earlier model as it was.</summary>
    public static void Write(string path, QualityModel model)
    {
        var partial = path + ".partial";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(partial))!);
            File.WriteAllText(partial, JsonSerializer.Serialize(new Contents(FormatVersion, Rounded(model)), Options) + "\n");
            File.Move(partial, path, overwrite: true);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException or ArgumentException)
        {
            if (File.Exists(partial))
            {
                File.Delete(partial);
            }

            throw new UnusableInputException(path, $"the model cannot be written there ({problem.Message.TrimEnd('.')})", problem);
        }
    }

    // A fit's last bits depend on the processor's vector width. Without them, the same ratings give the same file.
    private static QualityModel Rounded(QualityModel model) => new(
        [.. model.Terms.Select(term => term with
        {
            Weight = Rounded(term.Weight),
            Minimum = term.Minimum is { } minimum ? Rounded(minimum) : null,
            Maximum = term.Maximum is { } maximum ? Rounded(maximum) : null,
        })],
        Rounded(model.WorstRated),
        Rounded(model.BestRated),
        model.FloorSlope is { } slope ? Rounded(slope) : null);

    private static double Rounded(double value) =>
        double.Parse(value.ToString("G10", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static QualityModel Parse(string path, string json)
    {
        try
        {
            // The version comes first, since the rest of a newer file may have any shape.
            if (JsonSerializer.Deserialize<Versioned>(json, Options)?.FormatVersion is { } version and (< 1 or > FormatVersion))
            {
                throw new UnusableInputException(path, $"its format version is {version}, and this release reads 1 to {FormatVersion}");
            }

            var model = JsonSerializer.Deserialize<Contents>(json, Options)?.Model ?? throw new JsonException();
            return FaultOf(model) is { } fault ? throw new UnusableInputException(path, fault) : model;
        }
        catch (JsonException problem)
        {
            var where = problem.LineNumber is { } line ? $" (something is wrong or missing at line {line + 1})" : "";
            throw new UnusableInputException(path, $"it is not a quality model{where}; {Mend}", problem);
        }
    }

    private static string? FaultOf(QualityModel model)
    {
        if (model.Terms.Count == 0 || model.Terms.Any(term => term is null))
        {
            return $"the model's list of terms is empty or has a gap; {Mend}";
        }

        if (model.Terms.FirstOrDefault(term => !QualityMeasures.Names.Contains(term.Measure)) is { } unknown)
        {
            return $"the measure \"{unknown.Measure}\" is unknown; use {string.Join(", ", QualityMeasures.Names)}";
        }

        if (model.Terms.FirstOrDefault(term => term.Minimum > term.Maximum) is { } crossed)
        {
            return $"the minimum of {crossed.Measure} is above its maximum";
        }

        var sizes = model.Terms.Sum(term => Math.Abs(term.Of(0)) + Math.Abs(term.Of(1))) + (model.BestRated - model.WorstRated);
        return !double.IsFinite(sizes) ? "one of its numbers is too large"
            : model.BestRated <= model.WorstRated ? "bestRated must be above worstRated"
            : model.FloorSlope is <= 0 or > 100 ? "floorSlope must be above 0 and at most 100"
            : null;
    }

    private sealed record Versioned(int FormatVersion);

    private sealed record Contents(int FormatVersion, QualityModel Model);
}

using MsiMonitor.Checks.Findings;

namespace MsiMonitor.Reports.Output;

/// <summary>A run's figures as mzQC 1.0: PSI-MS terms where they exist, and a vocabulary of our own for imaging.</summary>
internal static class MzQc
{
    public const string VocabularyFile = "msi-monitor.obo";

    /// <summary>A term's accession is its place in this list, so terms are only ever appended.</summary>
    private static readonly (string Name, string Definition, Func<RunAssessment, object?> Value)[] Terms =
    [
        ("verdict", "pass, warn or fail, by the worst alert of the run.", run => run.Verdict.ToString().ToLowerInvariant()),
        ("number of alerts", "Alerts raised during the run, resolved or not.", run => run.Alerts.Count),
        ("number of unreadable spectra", "Spectra whose data are damaged.", run => run.UnreadableSpectra),
        ("median pixel TIC", "The median total ion current of a tissue pixel.", run => run.Overall.MedianTic),
        ("median peaks per pixel", "The median number of peaks in a tissue pixel.", run => run.Overall.PeaksPerPixel),
        ("empty pixel fraction", "The share of pixels without a peak.", run => run.Overall.EmptyShare),
        ("tissue pixel fraction", "The share of pixels that lie on tissue.", run => run.Overall.TissueShare),
        ("largest mass drift", "The largest shift of the reference peaks since the start, in ppm.", run => run.Overall.MassDriftPpm),
        ("median mass error", "The median error of the known ions, in ppm.", run => run.Overall.MassErrorPpm),
        ("median resolving power", "m/z over the reference peaks' full width at half maximum.", run => run.Overall.ResolvingPower),
        ("matrix to sample ratio", "The matrix ions' signal beside the tissue over that on it.", run => run.Overall.MatrixSampleRatio),
        ("median madSTD", "Of the strongest tissue ions' images, over 11 x 11 windows.", run => run.Overall.MadStd11),
        ("median spatial chaos", "Of the strongest tissue ions' images.", run => run.Overall.SpatialChaos),
        ("median Moran's I", "Of the strongest tissue ions' images, within 2 pixels.", run => run.Overall.MoranI),
        ("median image quality", "Of the strongest tissue ions' images, from 0 to 100.", run => run.Overall.Quality),
        ("usable tissue fraction", "The share of tissue pixels that no fault touched.", run => run.UsableShare),
        ("number of structured ions", "Tracked ions that show structure within the tissue.", run => run.Overall.StructuredIons),
    ];

    /// <summary>The terms of our own, in OBO format.</summary>
    public static string Vocabulary => "format-version: 1.2\nontology: msimon\n" + string.Concat(
        Terms.Select((term, i) => $"\n[Term]\nid: {Accession(i)}\nname: {term.Name}\ndef: \"{term.Definition}\" []\n"));

    /// <summary>The document, to be serialised in camelCase.</summary>
    public static object Of(RunChapter run, ReportRequest request)
    {
        var assessment = run.Survey.Assessment;
        var metadata = new
        {
            Label = run.Survey.Header.Name,
            InputFiles = run.Files.Select(file => new
            {
                Name = Path.GetFileName(file.Path),
                Location = new UriBuilder(Uri.UriSchemeFile, "") { Path = file.Path }.Uri.AbsoluteUri,
                FileFormat = new { Accession = "MS:1000560", Name = "mass spectrometer file format" },
                FileProperties = new Term[] { new("MS:1003151", "SHA-256", file.Sha256) },
            }),
            AnalysisSoftware = new[]
            {
                new { Accession = "MS:1000799", Name = "custom unreleased software tool", Value = "MsiMonitor", request.Version },
            },
        };
        Term[] metrics =
        [
            new("MS:4000059", "number of MS1 spectra", assessment.Spectra),
            .. Terms.Select((term, i) => new Term(Accession(i), term.Name, term.Value(assessment))).Where(term => term.Value is not null),
        ];
        return new
        {
            MzQC = new
            {
                Version = "1.0.0",
                CreationDate = $"{request.CreatedAt.UtcDateTime:s}Z",
                RunQualities = new[] { new { Metadata = metadata, QualityMetrics = metrics } },
                ControlledVocabularies = new[]
                {
                    new
                    {
                        Name = "Proteomics Standards Initiative Mass Spectrometry Ontology",
                        Uri = "http://purl.obolibrary.org/obo/ms.obo",
                    },
                    new { Name = $"MsiMonitor imaging metrics, defined in {VocabularyFile}", Uri = "urn:msi-monitor:cv" },
                },
            },
        };
    }

    private static string Accession(int index) => $"MSIMON:{index + 1:0000000}";

    private sealed record Term(string Accession, string Name, object? Value);
}

using System.Globalization;
using System.Net;
using System.Text;
using MsiMonitor.Analysis.Images;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Reports.Figures;
using MsiMonitor.Reports.Sections;

namespace MsiMonitor.Reports.Output;

/// <summary>Writes a report as one HTML page that loads nothing and runs nothing.</summary>
internal sealed class ReportPage(TextWriter html)
{
    public const string Policy = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

    public static void Write(Stream stream, Report report)
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true);
        new ReportPage(writer).Write(report);
    }

    private void Write(Report report)
    {
        using var style = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream("report.css")!);
        Emit($"""<!doctype html><html lang="en"><head><meta charset="utf-8">""");
        Emit($"""<meta http-equiv="Content-Security-Policy" content="{Policy}">""");
        Emit($"""<meta name="viewport" content="width=device-width, initial-scale=1">""");
        Emit($"<title>{report.Title}: MsiMonitor report</title>");
        html.WriteLine($"<style>:root {{ --colours: {Gradient(MapPicture.Stops)}; }}\n{style.ReadToEnd()}</style></head><body>");
        if (report.Runs.Count != 1)
        {
            Emit($"<h1>{report.Title}</h1>");

            // A later chapter's fault must not lie pages below the first one's pass.
            foreach (var (index, run) in report.Runs.Index())
            {
                Emit($"""<h3><a href="#run-{index + 1}">{run.Survey.Header.Name}</a></h3>""");
                WriteVerdict(run.Survey.Assessment);
            }
        }

        foreach (var (index, run) in report.Runs.Index())
        {
            Emit($"""<article id="run-{index + 1}"><h1>{run.Survey.Header.Name}</h1>""");
            WriteVerdict(run.Survey.Assessment);
            Emit($"<nav>");
            (string Id, Section Section)[] own = [.. run.Sections.Select(section => ($"{section.Id}-{index + 1}", section))];
            foreach (var (id, section) in own.Concat(report.Joint.Select(section => (section.Id, section))))
            {
                Emit($"""<a href="#{id}">{section.Title}</a>""");
            }

            Emit($"</nav>");
            Array.ForEach(own, each => Write(each.Id, each.Section));
            Emit($"</article>");
        }

        report.Joint.ToList().ForEach(section => Write(section.Id, section));
        Emit($"</body></html>");
    }

    private void WriteVerdict(RunAssessment run)
    {
        var tone = VerdictSection.SaysLittle(run) ? "obstacle" : run.Verdict.ToString().ToLowerInvariant();
        Emit($"""<p class="verdict {tone}"><b>{run.Verdict}.</b> {VerdictSection.InWords(run)}</p>""");
    }

    private void Write(string id, Section section)
    {
        Emit($"""<section id="{id}"><h2>{section.Title}</h2>""");
        foreach (var block in section.Blocks)
        {
            switch (block)
            {
                case Paragraph paragraph:
                    Emit($"""<p class="{paragraph.Severity?.ToString().ToLowerInvariant()}">{paragraph.Text}</p>""");
                    break;
                case Listing { Rows: [_, ..] } listing:
                    Write(listing);
                    break;
                case Gallery { Figures: [_, ..] } gallery:
                    Emit($"""<div class="gallery">""");
                    gallery.Figures.ToList().ForEach(Write);
                    Emit($"</div>");
                    break;
            }
        }

        if (section.Obstacle is { } obstacle)
        {
            Emit($"""<p class="obstacle">{(section.Blocks.Count == 0 ? "This" : "The rest")} could not be computed. {obstacle}</p>""");
        }

        Emit($"</section>");
    }

    private void Write(Listing listing)
    {
        Emit($"""<div class="scroll"><table>""");
        foreach (var (index, row) in listing.Rows.Prepend(listing.Header).Index().Where(each => each.Item.Length > 0))
        {
            Emit($"<tr>");
            foreach (var (column, cell) in row.Index())
            {
                var tag = index == 0 || (column == 0 && listing.Header is []) ? "th" : "td";
                Emit($"<{tag}>{cell}</{tag}>");
            }

            Emit($"</tr>");
        }

        Emit($"</table></div>");
    }

    private void Write(Figure figure)
    {
        Emit($"""<figure class="thirds-{(int)figure.Width}">""");
        Emit($"""<img class="{(figure.Scale is null ? "" : "map")}" alt="{figure.Title}" src="{figure.Source}">""");
        if (figure.Scale is { Key: { } key })
        {
            Emit($"""<div class="scale" style="--colours: {Gradient(figure.Scale.Stops ?? MapPicture.Stops)}">""");
            foreach (var (value, name) in key.Index().Where(entry => entry.Item is not null))
            {
                Emit($"""<b><i style="background-position: {100 * value / Math.Max(1, key.Count - 1)}%"></i> {name}</b>""");
            }

            Emit($"<span>{figure.Scale.Extent}</span></div>");
        }
        else if (figure.Scale is { } scale)
        {
            Emit($"""<div class="scale">{scale.Low.Short()}<i></i>{scale.High.Short()} {scale.Unit}<span>{scale.Extent}</span></div>""");
        }

        Emit($"<figcaption><b>{figure.Title}</b>{figure.Reading}</figcaption></figure>");
    }

    private static string Gradient(IEnumerable<int> stops) =>
        $"linear-gradient(to right, {string.Join(", ", stops.Select(stop => $"#{stop:x6}"))})";

    /// <summary>Only the literal parts are markup. Whatever fills a hole is escaped.</summary>
    private void Emit(FormattableString markup) => html.WriteLine(string.Format(
        CultureInfo.InvariantCulture, markup.Format, [.. markup.GetArguments().Select(hole => WebUtility.HtmlEncode(hole?.ToString()))]));
}

using MsiMonitor.Spectra.Files;
using MsiMonitor.Spectra.Imzml.Arrays;

namespace MsiMonitor.Spectra.Imzml;

/// <summary>Whether an imzML pair has been written to its end: the XML is closed, and every array fits the .ibd.</summary>
/// <param name="Reason">Why it is not ready, as a lower-case phrase; null if it is.</param>
internal sealed record ImzmlReadiness(bool IsReady, string? Reason)
{
    private const int TailBytes = 4096;

    /// <summary>
    /// Never throws on account of the files. XML that is still growing costs one small read, and closed XML one pass without the arrays.
    /// A closed file that waiting cannot mend counts as ready, so that its reader says at once what is wrong with it.
    /// </summary>
    public static ImzmlReadiness Probe(string path)
    {
        try
        {
            var reason = WhyXmlIsOpen(path) ?? WhyIbdIsShort(path);
            return new ImzmlReadiness(reason is null, reason);
        }
        catch (UnusableInputException problem)
        {
            return new ImzmlReadiness(false, problem.Cause);
        }
        catch (IOException failure)
        {
            return new ImzmlReadiness(false, InputFile.Explain(path, failure).Cause);
        }
    }

    private static string? WhyXmlIsOpen(string path)
    {
        using var file = InputFile.Open(path);
        var tail = new byte[TailBytes];
        file.Position = Math.Max(0, file.Length - TailBytes);
        var length = file.ReadAtLeast(tail, TailBytes, throwOnEndOfStream: false);

        // Without its zero bytes, a tag in UTF-16 is the same as in every other encoding.
        var text = string.Concat(tail.Take(length).Where(code => code != 0).Select(code => (char)code));
        var lastEndTag = text.AsSpan(Math.Max(0, text.LastIndexOf("</", StringComparison.Ordinal)));
        return length == 0 ? "the file is empty"
            : lastEndTag.StartsWith("</") && lastEndTag.IndexOf('>') is > 0 and var end
                && lastEndTag[..end].TrimEnd().EndsWith("mzML", StringComparison.OrdinalIgnoreCase) ? null
            : "the XML is not closed";
    }

    private static string? WhyIbdIsShort(string path)
    {
        using var ibd = IbdFile.OpenBeside(path);
        var needed = BytesNeeded(path);
        return needed > ibd.Length ? FormattableString.Invariant($"the .ibd has {ibd.Length:N0} of {needed:N0} bytes") : null;
    }

    private static double BytesNeeded(string path)
    {
        var needed = 0.0;
        try
        {
            using var index = ImzmlIndex.Open(path);
            while (index.Read(out var entry))
            {
                needed = Math.Max(Math.Max(needed, entry.Mz.End), Math.Max(entry.Intensity.End, entry.Resolution.End));
            }
        }
        catch (UnusableInputException problem) when (problem.InnerException is not (IOException or UnauthorizedAccessException))
        {
            return 0;
        }

        return needed;
    }
}

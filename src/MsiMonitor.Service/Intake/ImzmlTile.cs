using System.Diagnostics.CodeAnalysis;
using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Imzml;

namespace MsiMonitor.Service.Intake;

/// <summary>An imzML pair on disk, either half of which may not be there yet.</summary>
internal sealed record ImzmlTile : Tile
{
    /// <summary>
    /// Some two thousand spectra. A probe reads the whole XML, so a longer one would hold up the instrument's other runs.
    /// </summary>
    private const long QuickXmlBytes = 4 << 20;

    private readonly string _xml;
    private readonly string _ibd;
    private readonly bool _isQuick;
    private readonly TaskFactory _slowProbes;

    /// <param name="slowProbes">Where a large file is probed.</param>
    [SetsRequiredMembers]
    public ImzmlTile(long number, FileInfo xml, FileInfo ibd, TaskFactory slowProbes)
    {
        (_xml, _ibd, _slowProbes) = (xml.FullName, ibd.FullName, slowProbes);
        (Number, Name, FileNames) = (number, xml.Name, [xml.Name, ibd.Name]);
        Version = $"{Stamp(xml)} {Stamp(ibd)}";
        Bytes = Size(xml) + Size(ibd);
        WrittenAt = xml.LastWriteTimeUtc > ibd.LastWriteTimeUtc ? xml.LastWriteTimeUtc : ibd.LastWriteTimeUtc;
        _isQuick = Size(xml) <= QuickXmlBytes;
    }

    public string[] FileNames { get; }

    public override Tile? Refresh()
    {
        var (xml, ibd) = (new FileInfo(_xml), new FileInfo(_ibd));
        return xml.Exists || ibd.Exists ? new ImzmlTile(Number, xml, ibd, _slowProbes) : null;
    }

    public override Task<string?> WhyNotReadyAsync() => _isQuick ? Task.FromResult(WhyNotReady()) : _slowProbes.StartNew(WhyNotReady);

    public override SpectrumReader Open() => ImzmlReader.Open(_xml);

    private string? WhyNotReady() => ImzmlReadiness.Probe(_xml).Reason;

    private static long Size(FileInfo file) => file.Exists ? file.Length : 0;

    private static string Stamp(FileInfo file) => file.Exists ? $"{file.Length}@{file.LastWriteTimeUtc.Ticks}" : "-";
}

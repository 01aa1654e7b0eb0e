using MsiMonitor.Service.Intake;
using MsiMonitor.Service.Mqtt.Protocol;
using MsiMonitor.Spectra;

namespace MsiMonitor.Service.Forwarding;

/// <summary>
/// Writes any tile anew as imzML, in pieces numbered from 1. The cuts follow from the spectra alone, so a piece is the same piece after
/// a restart. It holds one spectrum in memory.
/// </summary>
internal sealed class TileCutter(Tile source, long pieceBytes) : IDisposable
{
    /// <summary>Upper bounds: m/z, intensity and width; and a spectrum's XML.</summary>
    private const int BytesPerPoint = 16;
    private const int BytesPerSpectrum = 3_000;

    private readonly Spectrum _spectrum = new();
    private SpectrumReader? _reader;
    private bool _hasSpectrum;
    private long _next;

    /// <summary>No spectrum follows the piece that was packed last.</summary>
    public bool IsExhausted => !_hasSpectrum;

    /// <summary>False if it only came one piece nearer, which keeps a long way through a large file from holding up live runs.</summary>
    public bool TryPack(long piece, Stream zip, TileNote note)
    {
        if (_reader is null || piece < _next)
        {
            Dispose();
            (_reader, _next) = (source.Open(), 1);
            _hasSpectrum = _reader.Read(_spectrum);
        }

        if (!_hasSpectrum)
        {
            TileZip.Pack(zip, note);
            return true;
        }

        if (_next < piece)
        {
            _ = NextPiece().Count();
            return false;
        }

        var scratch = Directory.CreateTempSubdirectory("msi-monitor-tile-");
        try
        {
            var path = Path.Combine(scratch.FullName, "tile.imzML");
            TilePair.Write(path, _reader.Header, NextPiece(), _reader.Telemetry);
            TileZip.Pack(zip, note, path);
            return true;
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    /// <summary>Lets go of the source. The next piece opens it again.</summary>
    public void Dispose()
    {
        _reader?.Dispose();
        _reader = null;
    }

    private IEnumerable<Spectrum> NextPiece()
    {
        _next++;
        for (var bytes = 0L; _hasSpectrum && bytes < pieceBytes; _hasSpectrum = _reader!.Read(_spectrum))
        {
            bytes += BytesPerSpectrum + ((long)_spectrum.Count * BytesPerPoint);
            yield return _spectrum;
        }
    }
}

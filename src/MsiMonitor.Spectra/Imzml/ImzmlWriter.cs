using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace MsiMonitor.Spectra.Imzml;

/// <summary>
/// Writes an imzML pair in processed mode. Arrays stream to the .ibd; the XML is written under another name and renamed by
/// <see cref="Complete"/>, so that a watcher never sees half of it. Disposing of an incomplete writer removes what it wrote.
/// </summary>
internal sealed class ImzmlWriter : IDisposable
{
    private readonly string _path;
    private readonly RunHeader _header;
    private readonly Guid _uuid = Guid.NewGuid();
    private readonly FileStream _ibd;
    private readonly IncrementalHash _checksum = IncrementalHash.CreateHash(HashAlgorithmName.SHA1);
    private readonly List<WrittenSpectrum> _spectra = [];
    private float[] _singles = [];
    private bool _isComplete;

    /// <summary>Replaces any pair at <paramref name="path"/>.</summary>
    public ImzmlWriter(string path, RunHeader header)
    {
        (_path, _header) = (path, header);

        // An older XML must not be left to describe the new arrays.
        File.Delete(path);
        _ibd = new FileStream(Path.ChangeExtension(path, ".ibd"), FileMode.Create, FileAccess.Write, FileShare.Read, 1 << 16);
        Append(_uuid.ToByteArray(bigEndian: true));
    }

    private string DraftPath => _path + ".tmp";

    /// <summary>
    /// Stores m/z in 64 bits, and intensities and any widths in 32. A damaged spectrum is left out, not written as an empty one.
    /// </summary>
    public void Write(Spectrum spectrum)
    {
        if (spectrum.Damage is not null)
        {
            return;
        }

        var kind = spectrum.Kind.Assuming(_header.Polarity);
        _spectra.Add(new(spectrum.Pixel, kind, _ibd.Position, spectrum.Count, spectrum.IsProfile, !spectrum.Width.IsEmpty));
        Append(MemoryMarshal.AsBytes(spectrum.Mz));

        _singles = _singles.Length < spectrum.Count ? new float[2 * spectrum.Count] : _singles;
        var singles = _singles.AsSpan(0, spectrum.Count);
        TensorPrimitives.ConvertTruncating<double, float>(spectrum.Intensity, singles);
        Append(MemoryMarshal.AsBytes(singles));

        // PSI-MS has no array of widths, but has one of resolving powers. Zero stands for unknown.
        var width = spectrum.Width;
        for (var i = 0; i < width.Length; i++)
        {
            singles[i] = width[i] > 0 ? (float)(spectrum.Mz[i] / width[i]) : 0;
        }

        Append(MemoryMarshal.AsBytes(singles[..width.Length]));
    }

    public void Complete(Telemetry? telemetry = null)
    {
        _ibd.Dispose();
        using (var xml = new ImzmlMarkup(DraftPath))
        {
            xml.Write(_header, _uuid, Convert.ToHexString(_checksum.GetHashAndReset()), _spectra, telemetry);
        }

        File.Move(DraftPath, _path, overwrite: true);
        _isComplete = true;
    }

    public void Dispose()
    {
        _checksum.Dispose();
        _ibd.Dispose();
        if (!_isComplete && File.Exists(_ibd.Name))
        {
            File.Delete(DraftPath);
            File.Delete(_ibd.Name);
        }
    }

    private void Append(ReadOnlySpan<byte> bytes)
    {
        _ibd.Write(bytes);
        _checksum.AppendData(bytes);
    }
}

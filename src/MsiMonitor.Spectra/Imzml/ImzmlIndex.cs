using System.Runtime.InteropServices;
using System.Xml;
using MsiMonitor.Spectra.Files;
using MsiMonitor.Spectra.Imzml.Arrays;

namespace MsiMonitor.Spectra.Imzml;

/// <summary>Streams the XML half of an imzML pair: its header, then one entry for each spectrum.</summary>
internal sealed class ImzmlIndex : IDisposable
{
    private const int WorthAThread = 2 << 20;

    private readonly string _path;
    private readonly FileStream _file;
    private readonly long _length;
    private readonly ImzmlCursor _cursor;
    private readonly int _listDepth;
    private readonly SpectrumEntry _defaults;
    private readonly KindTerms _fileTerms;
    private OffsetUnwrapper _mzOffsets;
    private OffsetUnwrapper _intensityOffsets;
    private OffsetUnwrapper _resolutionOffsets;
    private bool _isOnSpectrum = true;
    private bool _hasEnded;

    private ImzmlIndex(string path, FileStream file)
    {
        (_path, _file, _length) = (path, file, file.Length);
        var limits = new XmlLimits(path);
        _cursor = _length > 0 ? new ImzmlCursor(file, limits) : throw new UnusableInputException(path, "the file is empty");
        Header = ImzmlHeader.Read(_cursor, limits) ?? throw new UnusableInputException(path, "the file holds no spectra");
        _listDepth = _cursor.Depth - 1;
        foreach (var param in Header.FileContent)
        {
            _defaults.Apply(param);
            _fileTerms.Apply(param);
        }
    }

    public ImzmlHeader Header { get; }

    /// <summary>The line at which the XML turned out to be cut off or malformed, after which nothing more can be read.</summary>
    public int? BrokenAtLine { get; private set; }

    public bool HasWrappedOffsets => _mzOffsets.HasWrapped || _intensityOffsets.HasWrapped;

    public double Progress => _hasEnded ? 1 : Math.Min(1, (double)_file.Position / _length);

    public static ImzmlIndex Open(string path)
    {
        var file = InputFile.Open(path);
        try
        {
            return new ImzmlIndex(path, file);
        }
        catch (Exception failure) when (failure is XmlException or IOException or UnusableInputException)
        {
            file.Dispose();
            throw failure switch
            {
                XmlException xml => new UnusableInputException(
                    path,
                    $"it is not imzML, or is cut off or malformed before its first spectrum (line {Math.Max(1, xml.LineNumber)})",
                    xml),
                UnusableInputException unusable => unusable,
                _ => InputFile.Explain(path, failure),
            };
        }
    }

    /// <summary>False at the end of the spectra, or where the XML breaks.</summary>
    public bool Read(out SpectrumEntry entry)
    {
        entry = _defaults;
        try
        {
            _hasEnded = _hasEnded || !MoveToSpectrum();
            if (!_hasEnded)
            {
                ReadSpectrum(ref entry);
            }
        }
        catch (XmlException broken)
        {
            (BrokenAtLine, _hasEnded) = (broken.LineNumber, true);
        }
        catch (IOException failure)
        {
            throw InputFile.Explain(_path, failure);
        }

        return !_hasEnded;
    }

    /// <summary>The remaining entries. A large file's are parsed on another thread, while their arrays are read on the caller's.</summary>
    public IEnumerable<SpectrumEntry> Entries()
    {
        return _length < WorthAThread ? InTurn() : ReadAhead.Of((ref SpectrumEntry entry) => Read(out entry) ? 0 : null);

        IEnumerable<SpectrumEntry> InTurn()
        {
            while (Read(out var entry))
            {
                yield return entry;
            }
        }
    }

    public void Dispose()
    {
        _cursor.Dispose();
        _file.Dispose();
    }

    private bool MoveToSpectrum()
    {
        while (!_isOnSpectrum && _cursor.MoveWithin(_listDepth))
        {
            _isOnSpectrum = _cursor.Name == "spectrum";
        }

        return _isOnSpectrum;
    }

    private void ReadSpectrum(ref SpectrumEntry entry)
    {
        _isOnSpectrum = false;
        KindTerms own = default, groups = default;
        for (int depth = _cursor.Depth, arrays = 0; _cursor.MoveWithin(depth);)
        {
            if (_cursor.Name == "cvParam")
            {
                var param = _cursor.Param();
                entry.Apply(param);
                own.Apply(param);
            }
            else if (_cursor.Name == "userParam" && _cursor.Peek("name") is "3DPositionZ")
            {
                // SCiLS Lab tells the sections of a 3D data set apart only by this.
                entry.SectionHeight = _cursor.Number("value");
            }
            else if (_cursor.Name == "binaryDataArray")
            {
                Place(ReadArray(), arrays++, ref entry);
            }
            else if (_cursor.Name == "precursor")
            {
                own.HasPrecursor = true;
            }
            else
            {
                foreach (ref readonly var param in ReferencedParams())
                {
                    entry.Apply(param);
                    groups.Apply(param);
                }
            }
        }

        // The nearer a term stands to the spectrum, the less likely it is to be boilerplate.
        entry.Kind = new ScanKind(
            own.MsLevel ?? groups.MsLevel ?? _fileTerms.MsLevel ?? 1,
            own.Polarity ?? groups.Polarity ?? _fileTerms.Polarity ?? Polarity.Unknown);
    }

    private ArrayEntry ReadArray()
    {
        var array = new ArrayEntry { IsPresent = true };
        for (var depth = _cursor.Depth; _cursor.MoveWithin(depth);)
        {
            if (_cursor.Name == "cvParam")
            {
                array.Apply(_cursor.Param());
            }
            else
            {
                foreach (ref readonly var param in ReferencedParams())
                {
                    array.Apply(param);
                }
            }
        }

        return array;
    }

    private ReadOnlySpan<CvParam> ReferencedParams() => _cursor.Name == "referenceableParamGroupRef"
        ? CollectionsMarshal.AsSpan(Header.Group(_cursor.Peek("ref")))
        : [];

    /// <summary>
    /// Arrays go by their term. Where a missing group leaves them without one, all writers put m/z first and intensity second.
    /// </summary>
    private void Place(ArrayEntry array, int position, ref SpectrumEntry entry)
    {
        switch (array.Kind, position)
        {
            case (CvTerm.MzArray, _):
            case (CvTerm.None, 0) when !array.HasOtherTerm:
                entry.Mz = _mzOffsets.Unwrap(array);
                break;
            case (CvTerm.IntensityArray, _):
            case (CvTerm.None, 1) when !array.HasOtherTerm && !entry.Intensity.IsPresent:
                entry.Intensity = _intensityOffsets.Unwrap(array);
                break;
            case (CvTerm.ResolutionArray, _):
                entry.Resolution = _resolutionOffsets.Unwrap(array);
                break;
        }
    }
}

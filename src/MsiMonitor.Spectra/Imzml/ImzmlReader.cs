using MsiMonitor.Spectra.Imzml.Arrays;

namespace MsiMonitor.Spectra.Imzml;

/// <summary>Streams an imzML pair, continuous or processed, in the order of its XML. Memory does not grow with the data.</summary>
internal sealed class ImzmlReader : SpectrumReader
{
    private readonly ImzmlIndex _index;
    private readonly IbdFile _ibd;
    private readonly SpectrumLoader _loader;
    private readonly VisitedPixels _visited;
    private readonly ProfileJudge _ms1Judge;
    private readonly ProfileJudge _tandemJudge;
    private readonly SpectrumEntry _first;
    private readonly IEnumerator<SpectrumEntry> _rest;
    private long _entries;
    private bool _hasEnded;

    private ImzmlReader(string path, ImzmlIndex index, IbdFile ibd)
    {
        (_index, _ibd) = (index, ibd);
        if (!index.Read(out _first))
        {
            throw new UnusableInputException(path, $"the XML is cut off or malformed in its first spectrum (line {index.BrokenAtLine})");
        }

        if ((_first.Mz.UnknownCodec ?? _first.Intensity.UnknownCodec) is { } codec)
        {
            throw new UnusableInputException(path, $"\"{codec}\" is not supported; export the run with zlib or without compression");
        }

        _rest = index.Entries().GetEnumerator();
        _loader = new SpectrumLoader(ibd, index.Header.IsContinuous, Tally);
        _visited = new VisitedPixels(Tally);

        // Instruments often keep MS1 as profiles and MS/MS as centroids, so what one has shown says nothing of the other.
        (_ms1Judge, _tandemJudge) = (new ProfileJudge(Tally), new ProfileJudge(Tally));
        Header = index.Header.Describe(Path.GetFileNameWithoutExtension(path), _first.Kind.Polarity, Tally);
        NoteIdentity();
        foreach (var (name, mean) in index.Header.Readings)
        {
            Telemetry.Add(name, mean);
        }
    }

    public override RunHeader Header { get; }

    public override IReadOnlyList<string> Notes => Tally.ToSentences();

    /// <summary>The notes with their counts apart, for adding up over a run's tiles.</summary>
    public NoteTally Tally { get; } = new();

    public override double Progress => _index.Progress;

    /// <exception cref="UnusableInputException">A file is missing, or not even the first spectrum can be located.</exception>
    public static ImzmlReader Open(string path)
    {
        var index = ImzmlIndex.Open(path);
        IbdFile? ibd = null;
        try
        {
            ibd = IbdFile.OpenBeside(path);
            return new ImzmlReader(path, index, ibd);
        }
        catch
        {
            ibd?.Dispose();
            index.Dispose();
            throw;
        }
    }

    public override bool Read(Spectrum spectrum)
    {
        if (_entries > 0 && !_rest.MoveNext())
        {
            return End(spectrum);
        }

        var entry = _entries++ == 0 ? _first : _rest.Current;
        spectrum.Kind = entry.Kind.Assuming(Header.Polarity);
        if (entry.Pixel is not { } pixel)
        {
            Tally.Reject(spectrum, Limits.NoPosition);
            return true;
        }

        spectrum.Pixel = pixel;
        NotePlace(entry, pixel, spectrum.Kind);
        if (_loader.Load(entry, spectrum) is { } damage)
        {
            Tally.Reject(spectrum, damage);
        }

        spectrum.IsProfile = (entry.Kind.IsTandem ? _tandemJudge : _ms1Judge).IsProfile(spectrum, entry.IsProfile);
        return true;
    }

    public override void Dispose()
    {
        _rest.Dispose();
        _ibd.Dispose();
        _index.Dispose();
        base.Dispose();
    }

    /// <summary>The checksum is not verified: that would read every byte twice, and says nothing of which spectra are harmed.</summary>
    private void NoteIdentity()
    {
        if (!Guid.TryParse(_index.Header.Uuid.AsSpan().Trim("{}"), out var uuid))
        {
            Tally.Add("The file has no valid identifier, so nothing shows that the .ibd belongs to it.");
        }
        else if (_ibd.Length >= IbdFile.UuidLength && !_ibd.StartsWith(uuid))
        {
            Tally.Add("The identifiers in the .imzML and the .ibd differ, so the two may come from different exports.");
        }

        if (!_index.Header.HasChecksum)
        {
            Tally.Add("The file has no usable checksum of its .ibd.");
        }
    }

    private void NotePlace(in SpectrumEntry entry, Pixel pixel, ScanKind kind)
    {
        if (entry.Plane.Equals(_first.Plane))
        {
            _visited.Visit(pixel, kind);
        }
        else
        {
            Tally.Count("z is not that of the first spectrum; the planes are read as one");
        }
    }

    /// <summary>Whatever follows a break in the XML stands as one damaged spectrum, so that the loss cannot pass unseen.</summary>
    private bool End(Spectrum spectrum)
    {
        if (_hasEnded)
        {
            return false;
        }

        _hasEnded = true;
        if (_index.HasWrappedOffsets)
        {
            Tally.Add("The offsets overflowed 32 bits when the file was written, and were restored.");
        }

        if (_index.Header.DeclaredSpectra is { } declared && declared != _entries)
        {
            Tally.Add(FormattableString.Invariant($"The file declares {declared:N0} spectra, and {_entries:N0} were found."));
        }

        if (_index.BrokenAtLine is not { } line)
        {
            return false;
        }

        Tally.Add($"The XML is cut off or malformed at line {line}; whatever followed is counted as one unreadable spectrum.");
        spectrum.MarkDamaged("the XML is cut off or malformed");
        return true;
    }
}

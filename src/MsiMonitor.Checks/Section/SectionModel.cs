using MsiMonitor.Checks.Ions;
using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Section;

/// <summary>
/// Which pixels are tissue and which are background, learnt as the run grows. Until a background has shown itself every pixel counts as
/// tissue. Pixels keep a <see cref="Signature"/> and no label, so those of the first lines are always seen in the light of the last.
/// </summary>
/// <param name="leastTissueShare">A pixel in which the listed matrix ions leave no more than this to others is never tissue.</param>
internal sealed class SectionModel(IonCatalogue catalogue, AcquiredArea area, double leastTissueShare)
{
    /// <summary>How many pixels deep the outline of the acquired area is.</summary>
    private const int OutlineDepth = 2;

    /// <summary>The rule is fitted again whenever the run has grown by this factor.</summary>
    private const double GrowthToRefit = 1.04;

    private const double LeewayToKeep = 0.6;
    private const double EmptyShare = 0.2;

    private readonly SpectralTypes _types = new();
    private readonly PixelSample _all = new(4096);
    private readonly PixelSample _outline = new(1024);
    private readonly Dictionary<SpectralType, double> _leastLevels = [];
    private readonly List<int> _lineTypes = [];
    private SectionSplit? _split;
    private (int Pixels, int Ions) _fitted;
    private int _typedLine;
    private int _pixels;

    public AcquiredArea Area => area;

    /// <summary>An even sample of the finished lines' pixels.</summary>
    public IReadOnlyList<SampledPixel> Sample => _all.Pixels;

    /// <summary>Whether the run has been seen to include the section's surroundings.</summary>
    public bool HasBackground => _split is not null;

    /// <summary>Whether the background is so little dimmer than the tissue that the labels must follow every change of gain.</summary>
    public bool HasNearBackground => _split?.IsNarrow == true;

    /// <summary>Whether much of the background has none of the tracked ions.</summary>
    public bool HasEmptyBackground { get; private set; }

    /// <summary>
    /// Whether the matrix's ions are strong beside the tissue, as they are not in a background that is dimmer all through.
    /// </summary>
    public bool HasBareMatrix { get; private set; }

    /// <summary>The median total ion current of the background, where that has any ions. Null without a background.</summary>
    public double? BackgroundTic { get; private set; }

    public bool IsTissue(Signature pixel) => pixel.Level >= LeastLevel(pixel.Type);

    /// <summary>Whether most of the pixels that were kept from what counted as tissue then still do.</summary>
    public bool IsStillTissue(Signature[] probes) => 2 * probes.Count(IsTissue) > probes.Length;

    /// <summary>The present rule, for any thread to apply later.</summary>
    public Func<Signature, bool> Freeze()
    {
        double[] least = [.. Enumerable.Range(0, _types.Numbers).Select(LeastLevel)];
        return pixel => pixel.Level >= least[pixel.Type];
    }

    /// <summary>The signal of the matrix ions in a pixel, by what is known of them now.</summary>
    public Func<SampledPixel, double> MatrixSignal()
    {
        var mask = Mask(ion => ion.IsMatrix);
        var shares = _types.All.ToDictionary(type => type, type => type.ShareOf(mask));
        return pixel => _types[pixel.Signature.Type] is { } type ? pixel.Reading.TrackedSignal * shares[type] : 0;
    }

    /// <summary>Gives a line's pixels their signatures and labels. It may be called again when the line has grown.</summary>
    /// <param name="gain">The logarithm of a loss of gain, without which dimmed tissue would pass for background.</param>
    /// <param name="darkFrom">The spectrum since which the signal has stopped, if it has.</param>
    public void Describe(Line line, Line? before, double gain, int? darkFrom)
    {
        if (_typedLine != line.Number)
        {
            _typedLine = line.Number;
            _lineTypes.Clear();
        }

        // An ion that is only now tracked, but was there all along, would set the first lines apart from the rest.
        _lineTypes.AddRange(_types.Learn(line, from: _lineTypes.Count, Mask(ion => !ion.WasPassedOver)));
        line.Signatures = LineSignatures.Of(line, _lineTypes, gain);
        line.IsDark = darkFrom is not null;
        if (darkFrom is { } onset && before is not null)
        {
            LineSignatures.Inherit(line, before, onset);
        }

        Apply();
        line.Label(IsTissue);
    }

    /// <summary>Learns from a line that has been described and has ended. True if the rule may have changed.</summary>
    public bool Learn(Line line)
    {
        Area.Add(line);
        for (var i = 0; i < line.Count; i++)
        {
            var isOnOutline = line.Kind != LineKind.Batch
                && (Area.LinesInRegion <= OutlineDepth || i < OutlineDepth || i >= line.Count - OutlineDepth);
            _all.Add(line, i, isOnOutline);
            if (isOnOutline)
            {
                _outline.Add(line, i, isOnOutline);
            }
        }

        _pixels += line.Count;
        return (_pixels >= GrowthToRefit * _fitted.Pixels || line.IonCount > _fitted.Ions) && Fit(line.IonCount);
    }

    /// <summary>Only now is it known which lines close the outline.</summary>
    public void Complete(RecentLines lines)
    {
        foreach (var line in lines.LastAdjacent(OutlineDepth))
        {
            for (var i = OutlineDepth; i < line.Count - OutlineDepth; i++)
            {
                _outline.Add(line, i, isOnOutline: true);
            }
        }

        Fit(lines.Current.IonCount);
    }

    private double LeastLevel(int type) => _types[type] is { } known ? _leastLevels.GetValueOrDefault(known) : double.NegativeInfinity;

    private float[] Mask(Func<TrackedIon, bool> include) => [.. catalogue.Ions.Select(ion => include(ion) ? 1f : 0f)];

    private bool Fit(int ionCount)
    {
        if (_types.All.Count == 0)
        {
            return false;
        }

        var leeway = HasBackground ? LeewayToKeep : 1;
        _fitted = (_pixels, ionCount);
        _split = new BackgroundFinder(_types, ionCount, _all.Pixels, _outline.Pixels).Find(split => split.IsBelievable(Area, leeway));
        var isMatrix = _split?.MatrixIons() ?? [];
        foreach (var (index, ion) in catalogue.Ions.Index())
        {
            ion.IsBackground = isMatrix.ElementAtOrDefault(index);
        }

        Apply();
        var beside = Sample.Where(pixel => pixel is { IsDark: false, HadIons: true } && !IsTissue(pixel.Signature))
            .Select(pixel => pixel.Reading)
            .ToArray();
        BackgroundTic = beside.Where(pixel => pixel.TrackedSignal > 0).MedianOf(pixel => pixel.Tic);
        HasEmptyBackground = beside.Count(pixel => pixel is { TrackedSignal: 0, HasBaseline: false }) > EmptyShare * beside.Length;
        HasBareMatrix = !HasEmptyBackground && _split?.IsRichIn(ion => catalogue.Ions[ion].IsMatrix) != false;
        return true;
    }

    private void Apply()
    {
        var listed = Mask(ion => ion.IsListedMatrixIon);
        _leastLevels.Clear();
        foreach (var type in _types.All)
        {
            _leastLevels[type] = 1 - type.ShareOf(listed) <= leastTissueShare && listed.Contains(1)
                ? double.PositiveInfinity
                : _split?.Rule.LeastLevel(type) ?? double.NegativeInfinity;
        }
    }
}

using System.Numerics.Tensors;
using MsiMonitor.Analysis.Peaks;
using MsiMonitor.Checks.Gain;
using MsiMonitor.Checks.Ions;
using MsiMonitor.Checks.Processing;
using MsiMonitor.Checks.Raster;
using MsiMonitor.Checks.Section;
using MsiMonitor.Checks.Texture;
using MsiMonitor.Spectra;

namespace MsiMonitor.Checks;

/// <summary>
/// What is known of one kind of scan so far: its pixels and lines, which of them are tissue, the gain of each line, and the ions' texture.
/// The checks only read it. A line may be measured before it has ended, but nothing is learnt from it until it has.
/// </summary>
internal sealed class RunState
{
    /// <summary>In standard deviations. The highest of a million points of pure noise stays well below it.</summary>
    private const double ClearOfNoise = 10;

    private readonly PeakPicker _picker = new();
    private readonly Spectrum _picked = new();
    private readonly IonMeter _ionMeter;
    private readonly GainMeter _gainMeter;
    private readonly LossOfGain _loss = new();
    private float[] _ions = [];
    private float[] _isMatrix = [];
    private LineGain? _gain;
    private double _sudden;

    public RunState(RunHeader header, CheckOptions options)
    {
        Catalogue = new IonCatalogue(header, options);
        var area = new AcquiredArea(() => Raster.IsHorizontal == false ? header.DeclaredRaster?.X : header.DeclaredRaster?.Y);
        Section = new SectionModel(Catalogue, area, options.TissueShare);
        Structure = new StructureHistory(Lines, Catalogue);
        Texture = new TextureHistory(Lines, Catalogue);
        Processing = new ProcessingSigns(header, Catalogue, Raster);
        (_ionMeter, _gainMeter) = (new IonMeter(Catalogue), new GainMeter(Catalogue, Section, Lines));
    }

    public RasterFollower Raster { get; } = new();

    public RecentLines Lines { get; } = new();

    /// <summary>The last adjacent lines that crossed tissue, which is where image scores mean something.</summary>
    public RecentLines TissueLines { get; } = new();

    public SlideMap Map { get; } = new();

    public IonCatalogue Catalogue { get; }

    public SectionModel Section { get; }

    public GainHistory Gain { get; } = new();

    public StructureHistory Structure { get; }

    public TextureHistory Texture { get; }

    public ProcessingSigns Processing { get; }

    public int Pixels { get; private set; }

    public bool IsComplete { get; private set; }

    /// <summary>Whether a verdict on the whole run must wait, because all of it so far may be the margin before the section.</summary>
    public bool MayBeAllMargin => !IsComplete && Section.Area.MayBeAllMargin;

    /// <summary>The same for the section's first edge.</summary>
    public bool MayBeAllEdge => !IsComplete && Section.Area.MayBeAllEdge;

    /// <param name="ionCount">How many ions its pixels bring, if they were measured earlier.</param>
    public void StartLine(LineKind kind, int? ionCount = null)
    {
        var finished = Lines.Count > 0 ? Lines.Current : null;
        Lines.Add(new Line((finished?.Number ?? 0) + 1, kind, ionCount ?? Catalogue.Ions.Count, finished?.Count ?? 0));
        Array.Resize(ref _ions, Lines.Current.IonCount);
        _isMatrix = [.. Catalogue.Ions.Take(_ions.Length).Select(ion => ion.IsMatrix ? 1f : 0f)];
    }

    /// <summary>Adds a readable spectrum to the current line.</summary>
    public PixelReading Add(Spectrum spectrum, int index, long along)
    {
        var peaks = spectrum;
        if (spectrum.IsProfile)
        {
            _picker.Pick(spectrum, peaks = _picked);
        }

        var totals = PeakTotals.Of(peaks.Intensity);
        var stored = spectrum.IsProfile ? PeakTotals.Of(spectrum.Intensity) : totals;
        var mass = _ionMeter.Measure(peaks, _ions);
        var pixel = new PixelReading
        {
            Index = index,
            Pixel = spectrum.Pixel,
            Along = along,
            Tic = totals.Sum,
            Peaks = totals.Count,
            WeakestPeak = totals.Min,
            Maximum = stored.Max,
            IsAllZeros = stored.Count == 0 && spectrum.Count > 0,
            HasBaseline = spectrum.IsProfile && stored.Max - (stored.Sum / stored.Count) > ClearOfNoise * _picker.Noise,
            HasFlatTop = spectrum.IsProfile && _picker.FlatTops > 0,
            Mass = mass,
            TrackedSignal = TensorPrimitives.Sum<float>(_ions),
            MatrixSignal = _ions.Length == 0 ? 0 : TensorPrimitives.Dot<float>(_ions, _isMatrix),
        };

        Pixels++;
        Lines.Current.Add(pixel, _ions);
        Map.Add(pixel, ionsAreTracked: _ions.Length > 0);
        Processing.Observe(spectrum, stored, _ions);
        if (totals.Count > 0)
        {
            Catalogue.Observe(peaks, _ionMeter.ShiftPpm, _ionMeter.Widening);
        }

        return pixel;
    }

    /// <summary>Labels the current line and measures its gain, unless that has been done since its last pixel.</summary>
    /// <param name="darkFrom">The spectrum since which the signal has stopped, if it has.</param>
    public void MeasureLine(int? darkFrom)
    {
        var (line, before) = (Lines.Current, Lines.Current.Kind == LineKind.Adjacent ? Lines.Previous : null);
        if (line.Signatures.Length == line.Count)
        {
            return;
        }

        _sudden = before is null ? 0 : SuddenChange.Between(before, line, Section.BackgroundTic);
        Section.Describe(line, Lines.Previous, Math.Min(0, _loss.Value + _sudden), darkFrom);
        Map.Describe(line);
        Gain.Put(line, _gain = _gainMeter.Measure(line, _loss.Value, _sudden));
        line.Gain = _gain?.Combined.Value ?? Lines.Previous?.Gain ?? 0;
        Processing.Update();
        if (line is { TissuePixels: > 0, IonCount: > 0, IsDark: false } && (TissueLines.Count == 0 || TissueLines.Current != line))
        {
            TissueLines.Add(line);
        }
    }

    /// <summary>Learns from the current line, which has ended and been measured.</summary>
    public void EndLine()
    {
        _gainMeter.Keep(Lines.Current, _gain);
        _loss.Update(Gain.ChangesOfLastLine, _sudden, Section.HasNearBackground);
        Texture.AddLine();
        Processing.Observe(Lines.Current);
        if (Section.Learn(Lines.Current))
        {
            Relabel();
        }
    }

    /// <summary>Call after the last line has ended.</summary>
    public void Complete()
    {
        IsComplete = true;
        if (Lines.Count > 0)
        {
            Section.Complete(Lines);
            Processing.Update();
            Relabel();
        }
    }

    private void Relabel()
    {
        foreach (var line in Lines.Last(RecentLines.Capacity).Union(TissueLines.Last(RecentLines.Capacity)))
        {
            line.Label(Section.IsTissue);
        }

        TissueLines.RemoveAll(line => line.TissuePixels == 0);
        Gain.Revise(Section.IsStillTissue);
        Texture.Revise(Section.IsStillTissue);
    }
}

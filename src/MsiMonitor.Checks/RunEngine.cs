using MsiMonitor.Checks.Findings;
using MsiMonitor.Spectra;

namespace MsiMonitor.Checks;

/// <summary>Checks one run. Spectra go in, in acquisition order, and findings come out. Not thread-safe.</summary>
internal sealed class RunEngine(RunHeader header, CheckOptions options)
{
    private readonly List<Alert> _alerts = [];
    private readonly List<(Pixel Pixel, double Tic)> _pixels = [];
    private int _unreadable;
    private int _empty;

    /// <summary>Takes the next spectrum, damaged or not. The buffer may be reused afterwards.</summary>
    public void Add(Spectrum spectrum)
    {
        Resolve("stalled");
        if (spectrum.Damage is not null)
        {
            _unreadable++;
            return;
        }

        _pixels.Add((spectrum.Pixel, spectrum.Intensity.ToArray().Sum()));
        _empty = _pixels[^1].Tic > 0 ? 0 : _empty + 1;
        if (_empty == 0)
        {
            Resolve("dropout");
        }
        else if (_empty == 20)
        {
            Raise("dropout", Severity.Critical, "20 pixels in a row are empty.");
        }
    }

    /// <summary>Takes the place of a tile that is missing or could not be used.</summary>
    public void AddUnusableFile(string sentence) => Raise("unreadable", Severity.Warning, sentence);

    /// <summary>Tells the engine, which has no clock, how long ago the last spectrum arrived. True if the run is stalled.</summary>
    public bool ObserveSilence(TimeSpan silence)
    {
        var isStalled = options.Stalled.Enabled && silence.TotalSeconds >= options.Stalled.AfterSeconds;
        if (isStalled)
        {
            Raise("stalled", Severity.Warning, "Nothing has arrived.");
        }

        return isStalled;
    }

    /// <summary>Judges what is left. No spectrum may follow.</summary>
    public void Complete() => Resolve("stalled");

    /// <summary>The findings so far. Asking changes none of them.</summary>
    public RunAssessment Assess() => new()
    {
        Verdict = _alerts.Count == 0 ? Verdict.Pass : _alerts.Any(a => a.Severity == Severity.Critical) ? Verdict.Fail : Verdict.Warn,
        Spectra = _pixels.Count,
        UnreadableSpectra = _unreadable,
        Lines = _pixels.DistinctBy(p => p.Pixel.Y).Count(),
        Alerts = [.. _alerts],
        Checks = [],
        Measures = new(),
        Ions = [],
        Matrix = options.Matrix ?? header.Matrix,
        Notes = [],
    };

    /// <summary>The total ion current so far, or null before the first pixel.</summary>
    public TicImage? DrawTic()
    {
        if (_pixels.Count == 0)
        {
            return null;
        }

        var origin = new Pixel(_pixels.Min(p => p.Pixel.X), _pixels.Min(p => p.Pixel.Y));
        var image = new IonImage(_pixels.Max(p => p.Pixel.X) - origin.X + 1, _pixels.Max(p => p.Pixel.Y) - origin.Y + 1) { Origin = origin };
        _pixels.ForEach(p => image[p.Pixel.X - origin.X, p.Pixel.Y - origin.Y] = p.Tic);
        return new TicImage(image, 1);
    }

    private void Raise(string check, Severity severity, string symptom)
    {
        if (!_alerts.Exists(a => a.Check == check && a.State == AlertState.Firing))
        {
            _alerts.Add(new Alert
            {
                Check = check,
                Severity = severity,
                Symptom = symptom,
                LikelyCauses = "the instrument.",
                Action = "look at it.",
                FirstSpectrum = _pixels.Count - _empty,
                RaisedAtSpectrum = _pixels.Count,
            });
        }
    }

    private void Resolve(string check)
    {
        if (_alerts.FindIndex(a => a.Check == check && a.State == AlertState.Firing) is >= 0 and var index)
        {
            _alerts[index] = _alerts[index] with { ResolvedAtSpectrum = _pixels.Count };
        }
    }
}

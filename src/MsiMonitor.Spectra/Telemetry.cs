using System.Runtime.InteropServices;

namespace MsiMonitor.Spectra;

/// <summary>What the instrument logged beside the spectra, such as laser power and pressures. A name ends in its unit.</summary>
internal sealed class Telemetry
{
    private readonly Dictionary<string, (double Sum, long Count)> _readings = [];
    private (double First, double Last, long Pixels) _times = (double.MaxValue, double.MinValue, 0);

    public void Add(string name, double? value)
    {
        if (value is { } reading)
        {
            Add(name, reading, 1);
        }
    }

    /// <summary>Counts a pixel towards the pixel rate, if its time is known.</summary>
    public void AddPixel(double? seconds)
    {
        if (seconds is { } time)
        {
            AddTimes((time, time, 1));
        }
    }

    /// <summary>Adds in the readings of another part of the same run.</summary>
    public void Absorb(Telemetry other)
    {
        AddTimes(other._times);
        foreach (var (name, (sum, count)) in other._readings)
        {
            Add(name, sum, count);
        }
    }

    /// <summary>Each reading's mean and the pixel rate, by name. Empty if the file logs nothing.</summary>
    public IReadOnlyDictionary<string, double> Summarize()
    {
        var summary = _readings.ToDictionary(reading => reading.Key, reading => reading.Value.Sum / reading.Value.Count);
        if (_times.Last > _times.First)
        {
            summary["pixelsPerSecond"] = (_times.Pixels - 1) / (_times.Last - _times.First);
        }

        return summary.Where(mean => double.IsFinite(mean.Value)).OrderBy(mean => mean.Key, StringComparer.Ordinal).ToDictionary();
    }

    private void Add(string name, double sum, long count)
    {
        ref var total = ref CollectionsMarshal.GetValueRefOrAddDefault(_readings, name, out _);
        total = (total.Sum + sum, total.Count + count);
    }

    private void AddTimes((double First, double Last, long Pixels) more) =>
        _times = (Math.Min(_times.First, more.First), Math.Max(_times.Last, more.Last), _times.Pixels + more.Pixels);
}

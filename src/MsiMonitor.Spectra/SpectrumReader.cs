namespace MsiMonitor.Spectra;

/// <summary>A run's spectra in acquisition order, read once from start to end.</summary>
internal abstract class SpectrumReader : IDisposable
{
    public abstract RunHeader Header { get; }

    /// <summary>Remarks on the file, one sentence for each kind. Complete once <see cref="Read"/> has returned false.</summary>
    public virtual IReadOnlyList<string> Notes => [];

    /// <summary>What the instrument logged for the spectra read so far. Most formats have nothing.</summary>
    public virtual Telemetry Telemetry { get; } = new();

    /// <summary>The share of the input read so far, 0 to 1.</summary>
    public abstract double Progress { get; }

    /// <summary>Fills <paramref name="spectrum"/> with the next one, damaged or not. False at the end of the run.</summary>
    /// <exception cref="UnusableInputException">The rest of the input cannot be read.</exception>
    public abstract bool Read(Spectrum spectrum);

    public virtual void Dispose()
    {
    }
}

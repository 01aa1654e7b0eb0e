using MsiMonitor.Spectra;

namespace MsiMonitor.Service.Intake;

/// <summary>A piece of a run as its feed saw it at one moment. A run that comes in one piece is a single tile, numbered 1.</summary>
internal abstract record Tile
{
    public required long Number { get; init; }

    /// <summary>What to call it in a message.</summary>
    public required string Name { get; init; }

    /// <summary>Changes whenever the content does, and is the same after a restart.</summary>
    public required string Version { get; init; }

    public required long Bytes { get; init; }

    public required DateTimeOffset WrittenAt { get; init; }

    /// <summary>The tile as it is now, or null if it is gone or out of reach.</summary>
    public abstract Tile? Refresh();

    /// <summary>Null if the tile can be read, else a lower-case phrase that says what it lacks. It must not block for long.</summary>
    public abstract Task<string?> WhyNotReadyAsync();

    /// <exception cref="UnusableInputException">The tile cannot be read.</exception>
    public abstract SpectrumReader Open();

    /// <summary>Whether this is the tile that had <paramref name="version"/>, with nothing changed but spectra added at its end.</summary>
    public virtual bool Continues(string version) => false;

    /// <summary>Opens a tile that <see cref="Continues"/> another, past the <paramref name="spectra"/> that have been read.</summary>
    public virtual SpectrumReader OpenAfter(int spectra) => throw new NotSupportedException();
}

using MsiMonitor.Spectra;

namespace MsiMonitor.Checks.Raster;

/// <summary>What is kept of one spectrum, besides its tracked ions.</summary>
internal readonly record struct PixelReading
{
    /// <summary>The spectrum's place in acquisition order, from 0.</summary>
    public required int Index { get; init; }

    public required Pixel Pixel { get; init; }

    /// <summary>The position along its line, in raster steps.</summary>
    public required long Along { get; init; }

    /// <summary>The sum of the peaks; for a profile spectrum, of their heights above the baseline.</summary>
    public required double Tic { get; init; }

    public required int Peaks { get; init; }

    /// <summary>The highest stored value, baseline included, since that is what a detector's ceiling acts on.</summary>
    public required double Maximum { get; init; }

    public required double WeakestPeak { get; init; }

    /// <summary>Whether it stores points and none of them is above zero, as opposed to storing none.</summary>
    public required bool IsAllZeros { get; init; }

    /// <summary>Whether a profile spectrum's highest peak is cut off flat.</summary>
    public required bool HasFlatTop { get; init; }

    /// <summary>Whether a profile rises clear of its noise anywhere, peak or not. Bare matrix still gives such a baseline.</summary>
    public required bool HasBaseline { get; init; }

    public required MassReading Mass { get; init; }

    /// <summary>The sum of the tracked ions.</summary>
    public required double TrackedSignal { get; init; }

    /// <summary>The sum of those that were known to be the matrix's when it arrived.</summary>
    public required double MatrixSignal { get; init; }
}

/// <summary>What a spectrum's reference peaks say about the analyser. Each value is NaN where they do not say it.</summary>
/// <param name="ShiftPpm">How far they have moved since the start of the run.</param>
/// <param name="Widening">Their width, as a multiple of what it was at the start of the run.</param>
internal readonly record struct MassReading(double ShiftPpm, double Widening, double ResolvingPower)
{
    public static MassReading None { get; } = new(double.NaN, double.NaN, double.NaN);
}

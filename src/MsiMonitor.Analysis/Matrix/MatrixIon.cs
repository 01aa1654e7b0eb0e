using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Matrix;

/// <summary>A singly charged ion that the matrix itself gives.</summary>
/// <param name="Label">Such as "[2M+H-2H2O]+".</param>
internal sealed record MatrixIon(string Label, double Mz, Polarity Polarity);

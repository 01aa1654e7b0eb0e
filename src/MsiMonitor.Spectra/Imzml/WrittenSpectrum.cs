namespace MsiMonitor.Spectra.Imzml;

/// <summary>What the writer remembers of a spectrum until it writes the XML. Its arrays follow one another from the offset.</summary>
internal readonly record struct WrittenSpectrum(Pixel Pixel, ScanKind Kind, long Offset, int Count, bool IsProfile, bool HasWidths);

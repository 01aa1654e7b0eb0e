namespace MsiMonitor.Spectra;

internal enum Polarity
{
    Unknown,
    Positive,
    Negative,
}

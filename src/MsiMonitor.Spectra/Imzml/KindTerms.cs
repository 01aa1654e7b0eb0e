namespace MsiMonitor.Spectra.Imzml;

/// <summary>
/// What one part of an .imzML says of a spectrum's kind: the spectrum itself, the groups that it refers to, or fileContent.
/// Terms that contradict each other say nothing; fileContent rightly lists both polarities if the file holds both.
/// </summary>
internal struct KindTerms
{
    private byte _level;
    private bool _isMs1;
    private bool _isMsn;
    private bool _isPositive;
    private bool _isNegative;

    public bool HasPrecursor { get; set; }

    /// <summary>A stated level goes before the spectrum's type, which is often boilerplate, and that before a precursor.</summary>
    public readonly int? MsLevel => _level > 0 ? _level : _isMs1 != _isMsn ? (_isMsn ? 2 : 1) : HasPrecursor ? 2 : null;

    public readonly Polarity? Polarity =>
        _isPositive == _isNegative ? null : _isPositive ? Spectra.Polarity.Positive : Spectra.Polarity.Negative;

    public void Apply(in CvParam param)
    {
        switch (param.Term)
        {
            // The standard's own examples give level 0 for MS1, and many writers have copied them.
            case CvTerm.MsLevel when param.Number is >= 1 and <= ScanKind.MaxMsLevel:
                _level = Math.Max(_level, (byte)param.Number);
                break;
            case CvTerm.Ms1Spectrum:
                _isMs1 = true;
                break;
            case CvTerm.MsnSpectrum:
                _isMsn = true;
                break;
            case CvTerm.PositiveScan:
                _isPositive = true;
                break;
            case CvTerm.NegativeScan:
                _isNegative = true;
                break;
        }
    }
}

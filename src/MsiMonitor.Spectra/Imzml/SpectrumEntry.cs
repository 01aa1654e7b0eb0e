using MsiMonitor.Spectra.Imzml.Arrays;

namespace MsiMonitor.Spectra.Imzml;

/// <summary>What the XML says of one spectrum: where it was acquired, and where its arrays lie in the .ibd.</summary>
internal struct SpectrumEntry
{
    public ArrayEntry Mz;
    public ArrayEntry Intensity;
    public ArrayEntry Resolution;
    public double? SectionHeight;

    private double? _x;
    private double? _y;
    private double? _z;

    /// <summary>Equal for the spectra of one section.</summary>
    public readonly (double? Z, double? Height) Plane => (_z, SectionHeight);

    public ScanKind Kind { get; set; }

    public bool? IsProfile { get; private set; }

    /// <summary>Null unless both coordinates are whole numbers.</summary>
    public readonly Pixel? Pixel => (_x, _y) is ({ } x, { } y) && x == (int)x && y == (int)y ? new Pixel((int)x, (int)y) : null;

    public void Apply(in CvParam param)
    {
        switch (param.Term)
        {
            case CvTerm.PositionX:
                _x = param.Number;
                break;
            case CvTerm.PositionY:
                _y = param.Number;
                break;
            case CvTerm.PositionZ:
                _z = param.Number;
                break;
            case CvTerm.Profile or CvTerm.Centroid:
                IsProfile = param.Term == CvTerm.Profile;
                break;
        }
    }
}

namespace MsiMonitor.Spectra.Imzml;

/// <summary>
/// The controlled-vocabulary terms that matter here. A PSI-MS term's value is its accession number, and an imaging (IMS) term's is
/// that number negated, because the two vocabularies use the same numbers. Unlisted accessions keep their value too.
/// </summary>
internal enum CvTerm
{
    None = 0,

    InstrumentModel = 1000031,
    Customization = 1000032,
    Centroid = 1000127,
    Profile = 1000128,
    NegativeScan = 1000129,
    PositiveScan = 1000130,
    MsLevel = 1000511,
    MzArray = 1000514,
    IntensityArray = 1000515,
    Int32 = 1000519,
    Float16 = 1000520,
    Float32 = 1000521,
    Int64 = 1000522,
    Float64 = 1000523,
    SerialNumber = 1000529,
    NoCompression = 1000576,
    Ms1Spectrum = 1000579,
    MsnSpectrum = 1000580,
    MatrixSolution = 1000834,
    ResolutionArray = 1002529,

    Continuous = -1000030,
    PixelCountX = -1000042,
    PixelCountY = -1000043,
    ExtentX = -1000044,
    PixelSizeX = -1000046,
    PixelSizeY = -1000047,
    PositionX = -1000050,
    PositionY = -1000051,
    PositionZ = -1000052,
    Uuid = -1000080,
    Md5 = -1000090,
    Sha1 = -1000091,
    Sha256 = -1000092,
    ExternalData = -1000101,
    Offset = -1000102,
    ArrayLength = -1000103,
    EncodedLength = -1000104,
    ObsoleteInt32 = -1000141,
    ObsoleteInt64 = -1000142,
    Int8 = -1100000,
    Int16 = -1100001,
}

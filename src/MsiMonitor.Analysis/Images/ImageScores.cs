using MsiMonitor.Analysis.Calibration;
using MsiMonitor.Analysis.Spatial;
using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Images;

/// <summary>Every score of one image. Null means that it cannot be computed.</summary>
internal record ImageScores(
    double? MadStd11, double? SpatialChaos, double? LevelSets, double? MoranI, double? MoranZ, double? MoranP, double? Quality)
{
    public static ImageScores Of(IonImage image, QualityModel model)
    {
        var moran = MoransI.Of(image);
        return new ImageScores(
            MadStd.Of(image), Images.SpatialChaos.Of(image), Images.LevelSets.Of(image), moran?.I, moran?.Z, moran?.P, model.Of(image));
    }
}

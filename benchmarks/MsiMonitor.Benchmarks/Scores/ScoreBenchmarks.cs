using BenchmarkDotNet.Attributes;
using MsiMonitor.Analysis.Calibration;
using MsiMonitor.Spectra;

namespace MsiMonitor.Benchmarks.Scores;

/// <summary>Each score on one thread. benchmarks/scores.py runs this beside NumPy and SciPy, on the same images.</summary>
[MemoryDiagnoser]
public class ScoreBenchmarks
{
    internal const int SectionWidth = 128;
    internal const int LargeWidth = 500;

    private IonImage _image = new(0, 0);

    /// <summary>The image is half as high: 128 is the size of a section in Palmer et al. 2015, and 500 a run of 125,000 pixels.</summary>
    [Params(SectionWidth, LargeWidth)]
    public int Width { get; set; }

    /// <summary>An oval of smooth anatomy under multiplicative noise. The noise is a hash, so that Python can draw the same.</summary>
    [GlobalSetup]
    public void Draw()
    {
        _image = new IonImage(Width, Width / 2);
        for (var i = 0; i < _image.Values.Length; i++)
        {
            var (y, x) = Math.DivRem(i, Width);
            var hash = (uint)i * 2654435761;
            hash = (hash ^ (hash >> 15)) * 2246822519;
            var isTissue = double.Hypot((2.0 * x / Width) - 1, (4.0 * y / Width) - 1) < 1;
            _image.Values[i] = isTissue ? (1.2 + (Math.Sin(x / 9.0) * Math.Sin(y / 7.0))) * (hash >> 8) : double.NaN;
        }
    }

    [Benchmark]
    public double? MadStd() => Analysis.Images.MadStd.Of(_image);

    [Benchmark]
    public double? SpatialChaos() => Analysis.Images.SpatialChaos.Of(_image);

    [Benchmark]
    public double? LevelSets() => Analysis.Images.LevelSets.Of(_image);

    [Benchmark]
    public double? MoransI() => Analysis.Spatial.MoransI.Of(_image)?.Z;

    [Benchmark]
    public double? Quality() => QualityModel.Default.Of(_image);
}

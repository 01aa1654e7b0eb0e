using System.Numerics.Tensors;
using System.Runtime.Intrinsics;
using MsiMonitor.Analysis.Features;
using MsiMonitor.Analysis.Images;
using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Regions;

/// <summary>A region as it is compared.</summary>
/// <param name="First">The index of its first pixel in the sample.</param>
internal sealed record SampledRegion(string Name, int First, int Pixels)
{
    public Range Range => First..(First + Pixels);
}

/// <summary>Eight features side by side, each less its region's mean.</summary>
/// <param name="Means">By region.</param>
internal sealed record FeatureBlock(Vector512<double>[] Residuals, Vector512<double>[] Means, Vector512<double> Squares)
{
    public const int Lanes = 8;

    public static Vector512<double> Dot(ReadOnlySpan<Vector512<double>> a, ReadOnlySpan<Vector512<double>> b)
    {
        var sum = Vector512<double>.Zero;
        for (var i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    public double[] MeansOf(int lane) => Array.ConvertAll(Means, mean => mean[lane]);
}

/// <summary>The pixels that take part in a comparison, ordered by region, y and x, with their values normalised and transformed.</summary>
internal sealed class RegionSample
{
    /// <summary>Fewer pixels cannot show how their neighbours depend on each other.</summary>
    public const int MinPixels = 9;

    /// <summary>Fewer pixels show too little of how far their dependence reaches.</summary>
    private const int AmplePixels = 100;

    private const int MaxRegions = 32;
    private const double Rounding = 2e-7;

    private readonly FeatureTable _table;
    private readonly bool _takesLogarithm;
    private readonly int[] _rows;
    private readonly double[] _gains;

    /// <exception cref="UnusableInputException">Fewer than two regions have enough pixels.</exception>
    public RegionSample(FeatureTable table, RegionMap map, ComparisonOptions options)
    {
        (_table, _takesLogarithm) = (table, options.TakeLogarithm);
        var byRegion = Choose(map, options.NormalizeTic).ToLookup(row => map[table.Pixels[row]]!);
        var (rows, regions) = (new List<int>(), new List<SampledRegion>());
        foreach (var name in map.Names)
        {
            var own = byRegion[name].OrderBy(row => (table.Pixels[row].Y, table.Pixels[row].X)).ToArray();
            if (own.Length < MinPixels)
            {
                Notes.Add($"The region \"{name}\" has {own.Length} usable pixels, under {MinPixels}, and is left out.");
            }
            else
            {
                regions.Add(new SampledRegion(name, rows.Count, own.Length));
                rows.AddRange(own);
            }
        }

        if (regions.Count is < 2 or > MaxRegions)
        {
            var cause = $"it gives {regions.Count} usable regions, and a comparison takes 2 to {MaxRegions}";
            throw new UnusableInputException(map.Source, string.Join(". ", [cause, .. Notes.Take(3).Select(note => note.TrimEnd('.'))]));
        }

        var positions = rows.ConvertAll(row => table.Pixels[row]);
        var pitch = PixelPitch.Of(positions);
        (_rows, Regions, Pixels) = ([.. rows], regions, [.. positions.Select(pitch.InSteps)]);
        Notes.AddRange(pitch.Notes);
        Note(regions.Count(region => region.Pixels < AmplePixels), $"With regions of under {AmplePixels} pixels, even the calibrated test "
            + "can call too many.");
        var meanTic = rows.Average(Tic);
        _gains = [.. rows.Select(row => options.NormalizeTic ? meanTic / Tic(row) : 1)];
    }

    public IReadOnlyList<SampledRegion> Regions { get; }

    /// <summary>In steps of the raster, whatever the unit of the run's positions.</summary>
    public Pixel[] Pixels { get; }

    public List<string> Notes { get; } = [];

    public int Features => _table.Features;

    public int Blocks => (Features + FeatureBlock.Lanes - 1) / FeatureBlock.Lanes;

    /// <summary>Lanes past the last feature are zero.</summary>
    public FeatureBlock Block(int index)
    {
        var values = new Vector512<double>[_rows.Length];
        var first = index * FeatureBlock.Lanes;
        Span<double> lanes = stackalloc double[FeatureBlock.Lanes];
        for (var i = 0; i < _rows.Length; i++)
        {
            TensorPrimitives.ConvertTruncating<float, double>(_table.Row(_rows[i])[first..Math.Min(Features, first + lanes.Length)], lanes);
            values[i] = Vector512.Create<double>(lanes) * _gains[i];
        }

        if (_takesLogarithm)
        {
            TakeLogarithm(values);
        }

        Vector512<double>[] means = [.. Regions.Select(region => Centre(values.AsSpan(region.Range)))];

        // What varies no more than the table's 32 bits round, as a lone feature does once it is normalised, is constant.
        var level = _takesLogarithm ? Vector512<double>.One : means.Select(Vector512.Abs).Aggregate(Vector512.Max);
        var varies = Vector512.GreaterThan(FeatureBlock.Dot(values, values), values.Length * Rounding * Rounding * level * level);
        foreach (ref var value in values.AsSpan())
        {
            value &= varies;
        }

        return new FeatureBlock(values, means, FeatureBlock.Dot(values, values));
    }

    /// <summary>What is not above zero counts as half the feature's smallest value that is, so that the unit does not matter.</summary>
    private static void TakeLogarithm(Span<Vector512<double>> values)
    {
        var smallest = Vector512.Create(double.MaxValue);
        foreach (var value in values)
        {
            smallest = Vector512.Min(smallest, Vector512.ConditionalSelect(Vector512.GreaterThan(value, default), value, smallest));
        }

        foreach (ref var value in values)
        {
            value = Vector512.Log(Vector512.Max(value, smallest / 2));
        }
    }

    private static Vector512<double> Centre(Span<Vector512<double>> values)
    {
        // Summing differences from the first value leaves a constant feature exactly zero.
        var (origin, sum) = (values[0], Vector512<double>.Zero);
        foreach (var value in values)
        {
            sum += value - origin;
        }

        var mean = origin + (sum / values.Length);
        foreach (ref var value in values)
        {
            value -= mean;
        }

        return mean;
    }

    private double Tic(int row) => TensorPrimitives.Sum<float>(_table.Row(row));

    private int[] Choose(RegionMap map, bool needsSignal)
    {
        var listed = Enumerable.Range(0, _table.Rows).Where(row => map[_table.Pixels[row]] is not null).ToArray();
        var distinct = listed.DistinctBy(row => _table.Pixels[row]).ToArray();
        var usable = Array.FindAll(distinct, row => !needsSignal || Tic(row) > 0);
        Note(map.Contested, $"{map.Contested} pixels lie in more than one region, and are left out.");
        Note(map.Count - distinct.Length, $"{map.Count - distinct.Length} of the regions' pixels are not in the run.");
        Note(listed.Length - distinct.Length, $"{listed.Length - distinct.Length} spectra repeat a position; the first of each counts.");
        Note(distinct.Length - usable.Length, $"{distinct.Length - usable.Length} pixels have no signal to normalise, and are left out.");
        Notes.AddRange(map.Names.GroupBy(name => name, StringComparer.OrdinalIgnoreCase).Where(alike => alike.Count() > 1)
            .Select(alike => $"\"{string.Join("\" and \"", alike)}\" differ only in letter case, and count as different regions."));
        return usable;
    }

    private void Note(int count, string sentence) => Notes.AddRange(count > 0 ? [sentence] : []);
}

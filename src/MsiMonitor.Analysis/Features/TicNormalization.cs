namespace MsiMonitor.Analysis.Features;

/// <summary>Scales each row to the mean of the rows' sums. Rows without a positive sum are left alone, and out of the mean.</summary>
internal sealed class TicNormalization
{
    private readonly double[] _sums;
    private readonly double _mean;

    public TicNormalization(FeatureTable table)
    {
        _sums = new double[table.Rows];
        for (var row = 0; row < _sums.Length; row++)
        {
            foreach (var value in table.Row(row))
            {
                _sums[row] += value;
            }
        }

        _mean = _sums.Where(sum => sum > 0).DefaultIfEmpty().Average();
    }

    public TableStep Step => new("normalize-tic", $"Scaled {_sums.Count(sum => sum > 0):N0} pixels to their mean total of {_mean:G6}.");

    public float Apply(int row, float value) => _sums[row] > 0 ? (float)(value / _sums[row] * _mean) : value;
}

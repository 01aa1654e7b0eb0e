using MsiMonitor.Analysis.Images;

namespace MsiMonitor.Tests.Images;

public class OrderStatisticTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(1000)]
    public void Every_rank_agrees_with_sorting_however_many_values_are_tied(int distinct)
    {
        var random = new Random(distinct);
        float[] values = [.. Enumerable.Range(0, 300).Select(_ => random.Next(distinct))];

        Assert.All(values.Order(), (expected, rank) =>
        {
            float[] arranged = [.. values];
            Assert.Equal(expected, OrderStatistic.Select(arranged, rank));
            Assert.Equal(values.Order().Skip(rank), arranged[rank..].Order());
        });
    }
}

using MsiMonitor.Reports;

namespace MsiMonitor.Tests.Reports;

public class RunWorthTests
{
    [Theory]
    [InlineData(1.0, 12, "100% of the tissue is usable, and 12 ions show structure.")]
    [InlineData(0.999_999_999_999, 1, "99% of the tissue is usable, and 1 ion shows structure.")]
    [InlineData(0.29, 0, "29% of the tissue is usable, but no ion shows structure.")]
    [InlineData(0.0, 0, "0% of the tissue is usable, and no ion shows structure.")]
    [InlineData(0.678, null, "67% of the tissue is usable.")]
    [InlineData(null, 0, "No ion shows structure.")]
    [InlineData(null, null, null)]
    public void A_share_is_rounded_down_and_what_is_unknown_is_left_out(double? share, int? ions, string? words) =>
        Assert.Equal(words, RunWorth.InWords(share, ions));
}

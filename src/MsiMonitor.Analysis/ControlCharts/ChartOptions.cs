using System.ComponentModel.DataAnnotations;

namespace MsiMonitor.Analysis.ControlCharts;

/// <summary>The charts' design. Distances are in standard deviations of the guide set.</summary>
internal sealed class ChartOptions : IValidatableObject
{
    /// <summary>The rules whose signal is a violation. The others are only shown.</summary>
    public string[] AlertRules { get; set; } = [Rule.Outlier.Name, Rule.CusumMean.Name];

    [Range(1.0, 50)]
    public double OutlierSd { get; set; } = 5;

    /// <summary>The slack of both cumulative sums: half the shift that they are tuned to.</summary>
    [Range(0.1, 5)]
    public double CusumK { get; set; } = 1;

    /// <summary>The sum above which they signal.</summary>
    [Range(0.5, 50)]
    public double CusumH { get; set; } = 5;

    /// <summary>The newest run's weight in the average.</summary>
    [Range(0.01, 1)]
    public double EwmaLambda { get; set; } = 0.2;

    /// <summary>The average's limits, in its own standard deviations.</summary>
    [Range(1.0, 10)]
    public double EwmaWidth { get; set; } = 3;

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        var known = Rule.All.Select(rule => rule.Name).ToArray();
        return AlertRules.Except(known)
            .Select(name => new ValidationResult($"there is no rule \"{name}\"; choose from {string.Join(", ", known)}"));
    }
}

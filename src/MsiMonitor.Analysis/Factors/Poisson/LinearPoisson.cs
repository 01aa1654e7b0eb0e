using MsiMonitor.Analysis.Features;
using MsiMonitor.Spectra;

namespace MsiMonitor.Analysis.Factors.Poisson;

/// <summary>Linear Poisson modelling (Tar et al. 2020), from a table of intensities that have not been normalised.</summary>
internal static class LinearPoisson
{
    /// <summary>Two runs differ in calibration, so their features are not matched more tightly than this by default.</summary>
    private static readonly Tolerance Closest = Tolerance.Ppm(10);

    /// <exception cref="UnusableInputException">The table cannot carry the model.</exception>
    public static PoissonResult Train(
        FeatureTable table, PoissonOptions options, Action<double>? progress = null, CancellationToken cancellation = default)
    {
        var input = FactorInput.Of(table);
        var trainer = new PoissonTrainer(input, options, progress ?? (_ => { }), cancellation);
        var model = trainer.Train().Ordered(1);
        var totals = Array.ConvertAll(model.Totals(0, table.Rows), total => total * input.Unit);
        var result = Assess(input, new StoredModel(table.Mz, model.Spectra, null, totals), model, isTrained: true, options, cancellation);
        string[] doubt = trainer.HasLevelled ? [] : [$"χ²/df had not levelled off by {model.Components} components, the most tried."];
        return result with { Curve = trainer.Curve, Notes = [.. result.Notes, .. doubt] };
    }

    /// <summary>Fits a stored model's spectra to a new table, which tests the table against it.</summary>
    /// <exception cref="UnusableInputException">The two have too few features in common.</exception>
    public static PoissonResult Apply(
        FeatureTable table, StoredModel stored, Tolerance? within, PoissonOptions options, CancellationToken cancellation = default)
    {
        var tolerance = within ?? (table.Tolerance is { } own && own.At(500) > Closest.At(500) ? own : Closest);
        var pairs = Match(stored.Mz, table.Mz, tolerance);
        var kept = Array.ConvertAll(stored.Spectra, spectrum => pairs.Sum(pair => spectrum[pair.Stored]));
        var lost = Array.FindIndex(kept, share => share < 1e-6);
        if (pairs.Length <= stored.Spectra.Length || lost >= 0)
        {
            var found = $"{pairs.Length} of the model's {stored.Mz.Length} features are in it, within {tolerance}";
            throw new UnusableInputException(table.Runs[0].Header.Name, pairs.Length > stored.Spectra.Length
                ? $"{found}, but none of those of component {lost + 1}, which therefore cannot be fitted"
                : $"only {found}; if its masses are shifted, widen --tolerance");
        }

        var shared = new StoredModel(
            [.. pairs.Select(pair => stored.Mz[pair.Stored])],
            [.. stored.Spectra.Select((spectrum, k) => pairs.Select(pair => spectrum[pair.Stored] / kept[k]).ToArray())],
            stored.Scale,
            stored.Totals?.Zip(kept, (total, share) => total * share).ToArray());
        var input = FactorInput.Of(table.Select([.. pairs.Select(pair => pair.Own)]));
        var result = Assess(input, shared, PoissonEm.FitAmounts(input.Values, shared.Spectra, cancellation), false, options, cancellation);
        (bool Applies, string Note)[] notes =
        [
            (pairs.Length < stored.Mz.Length, $"{stored.Mz.Length - pairs.Length} of the model's features are not in the run, and no "
                + $"p-value shows their loss. They hold {1 - kept.Min():0.0%} of component {Array.IndexOf(kept, kept.Min()) + 1}."),
            (pairs.Length < table.Features, $"{table.Features - pairs.Length} of the run's features are not in the model."),
            ((options.Scale ?? stored.Scale) is null, "The scale is taken from this run, which hides a misfit that all pixels share."),
        ];
        return result with { Notes = [.. result.Notes, .. notes.Where(note => note.Applies).Select(note => note.Note)] };
    }

    /// <summary>Closest pairs first, and no feature twice. In the stored order.</summary>
    private static (int Stored, int Own)[] Match(double[] stored, double[] own, Tolerance tolerance)
    {
        var (takenStored, takenOwn) = (new HashSet<int>(), new HashSet<int>());
        var near =
            from s in Enumerable.Range(0, stored.Length)
            from o in Enumerable.Range(0, own.Length)
            where Math.Abs(stored[s] - own[o]) <= tolerance.At(stored[s])
            orderby Math.Abs(stored[s] - own[o])
            select (Stored: s, Own: o);
        return [.. near.Where(pair => !takenOwn.Contains(pair.Own) && takenStored.Add(pair.Stored) && takenOwn.Add(pair.Own)).Order()];
    }

    private static PoissonResult Assess(
        FactorInput input, StoredModel stored, Factorisation model, bool isTrained, PoissonOptions options, CancellationToken cancellation)
    {
        if (options.Without.Any(k => k < 1 || k > model.Components || model.Components == 1))
        {
            throw new UnusableInputException(input.Name, $"its model has {model.Components} components, so it cannot do without that one");
        }

        // Below this, the misfit is the rounding of single precision and not noise.
        var misfit = Misfit.Of(input.Values, model, isTrained);
        if (((options.Scale ?? stored.Scale) / input.Unit ?? misfit) is not (> 1e-10 and var scale))
        {
            return new(stored.Mz, InIntensity(model, input), null, null, [], null, new Dictionary<int, double[]>(), null, input.Notes);
        }

        double[] counts =
            [.. stored.Spectra.Select((_, k) => Math.Max(1, stored.Totals?[k] / input.Unit / scale ?? double.PositiveInfinity))];
        double[] PWithout(int k)
        {
            var rest = PoissonEm.FitAmounts(input.Values, [.. model.Spectra.Where((_, i) => i != k - 1)], cancellation);
            return PixelErrors.Of(input.Values, rest, scale, [.. counts.Where((_, i) => i != k - 1)], cancellation).P;
        }

        var errors = PixelErrors.Of(input.Values, model, scale, counts, cancellation);
        var checks = SelfChecks.Run(input.Values, model, errors, scale, isTrained, options.Seed, cancellation);
        errors = errors with { Deviations = Scaled(errors.Deviations, input.Unit) };
        var without = options.Without.Distinct().ToDictionary(k => k, PWithout);
        return new(stored.Mz, InIntensity(model, input), scale * input.Unit, misfit / scale, [], errors, without, checks, input.Notes);
    }

    private static Factorisation InIntensity(Factorisation model, FactorInput input) =>
        model with { Amounts = Scaled(model.Amounts, input.Unit) };

    /// <summary>What the fit only kept from reaching zero becomes zero.</summary>
    private static TiledMatrix Scaled(TiledMatrix values, double unit) =>
        TiledMatrix.Of(values.Rows, values.Columns, (row, k) => values[row, k] <= 2 * PoissonEm.Floor ? 0 : (float)(unit * values[row, k]));
}

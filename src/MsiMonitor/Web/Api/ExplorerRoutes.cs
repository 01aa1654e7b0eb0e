using System.Globalization;
using System.Text.Json;
using Microsoft.AspNetCore.Mvc;
using MsiMonitor.Service;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Exploring;
using MsiMonitor.Service.Store;
using MsiMonitor.Spectra;

namespace MsiMonitor.Web.Api;

/// <summary>A run's ion images, spectra and regions.</summary>
internal static class ExplorerRoutes
{
    public static void MapExplorer(this IEndpointRouteBuilder api)
    {
        api.MapGet("/runs/{id}/image", ImageAsync).WithSummary("An ion image");
        api.MapGet("/runs/{id}/spectrum", SpectrumAsync).WithSummary("A pixel's spectrum");
        api.MapGet("/runs/{id}/mean-spectrum", async (RunStore store, Explorer explorer, string id, CancellationToken cancellation) =>
            store.Load(id) is { } record ? SpectrumView.Of(await explorer.MeanSpectrumAsync(record, cancellation)) : null)
            .WithSummary("The mean spectrum");

        api.MapGet("/runs/{id}/regions", (RunStore store, RegionStore regions, ServiceSettings settings, string id) =>
            store.Load(id) is { Run: var run } ? RegionsView.Of(regions.Load(run), run, settings) : null)
            .WithSummary("A run's regions");
        api.MapPut("/runs/{id}/regions", SaveRegionsAsync)
            .WithMetadata(new RequestSizeLimitAttribute(16_000_000))
            .Accepts<RegionsView>("application/json", "*/*").Produces<RegionsView>().WithSummary("Replaces a run's regions");
        api.MapGet("/runs/{id}/regions.csv", (RunStore store, RegionStore regions, string id) =>
            store.Load(id) is { Run: var run } ? Csv(regions.Load(run), run) : null)
            .Produces<string>(contentType: "text/csv").WithSummary("A run's regions as CSV");
    }

    private static async Task<ImageView?> ImageAsync(
        RunStore store, Explorer explorer, string id, string? mz, string? ppm, string? threshold, CancellationToken cancellation)
    {
        if (store.Load(id) is not { } record)
        {
            return null;
        }

        var centre = Number("mz", mz, 1, 1e7);
        var found = await explorer.ImageAsync(
            record, centre, Number("ppm", ppm, 0, 1e6), Number("threshold", threshold, 0, 1e30) ?? 0, cancellation);
        var (progress, problem, picture) = found;
        return new ImageView(progress, problem, centre, picture?.Ppm, picture is null ? null : TicView.Of(picture.Image), found.Note);
    }

    private static async Task<SpectrumView?> SpectrumAsync(
        RunStore store, Explorer explorer, string id, string? x, string? y, string? from, string? to, CancellationToken cancellation)
    {
        var pixel = new Pixel(Position("x", x), Position("y", y));
        var (low, high) = (Number("from", from, 0, 1e7) ?? 0, Number("to", to, 0, 1e7) ?? double.MaxValue);
        return store.Load(id) is { } record ? SpectrumView.Of(await explorer.SpectrumAsync(record, pixel, low, high, cancellation)) : null;
    }

    private static async Task<object?> SaveRegionsAsync(
        HttpRequest request, RunStore store, RegionStore regions, ServiceSettings settings, string id)
    {
        if (store.Load(id) is not { Run: var run })
        {
            return null;
        }

        try
        {
            var sent = await JsonSerializer.DeserializeAsync<RegionsView>(request.Body, JsonConventions.Options)
                ?? throw new JsonException();
            var set = new RegionSet { Revision = sent.Revision, Regions = sent.Regions, CornerLegs = sent.CornerLegs };
            return regions.Save(run, set) is { } saved
                ? RegionsView.Of(saved, run, settings)
                : Results.Problem("Somebody else has changed this run's regions meanwhile.", statusCode: StatusCodes.Status409Conflict);
        }
        catch (JsonException problem)
        {
            throw new UnusableInputException("regions", "send JSON with revision and regions: [{name, spans}]", problem);
        }
    }

    private static IResult Csv(RegionSet set, RunSummary run)
    {
        var csv = new MemoryStream();
        set.WriteCsv(csv);
        csv.Position = 0;
        return Results.File(csv, "text/csv; charset=utf-8", $"{run.Id}.regions.csv");
    }

    private static double? Number(string name, string? text, double least, double most) =>
        text is null ? null
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && value >= least && value <= most ? value
        : throw new UnusableInputException(name, FormattableString.Invariant($"give a number from {least} to {most}"));

    private static int Position(string name, string? text) => int.TryParse(text, CultureInfo.InvariantCulture, out var value)
        ? value
        : throw new UnusableInputException(name, "give a whole number");
}

internal sealed record ImageView(double Progress, string? Problem, double? Mz, double? Ppm, TicView? Image, string? Note);

internal sealed record SpectrumView(double Progress, string? Problem, Trace? Spectrum, string? Note)
{
    public static SpectrumView Of(Explored<Trace> found) => new(found.Progress, found.Problem, found.Value, found.Note);
}

/// <param name="ConfiguredCornerLegs">The setting that the checks use: no length, one for all corners, or one for each.</param>
internal sealed record RegionsView(int Revision, IReadOnlyList<Region> Regions, double[]? CornerLegs, double[]? ConfiguredCornerLegs)
{
    public static RegionsView Of(RegionSet set, RunSummary run, ServiceSettings settings)
    {
        var header = new RunHeader { Name = run.Name, Polarity = run.Polarity, Matrix = run.Matrix };
        return new(
            set.Revision, set.Regions, set.CornerLegs, settings.ChecksFor(settings.FindInstrument(run.Instrument), header).CornerLegs);
    }
}

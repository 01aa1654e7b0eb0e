using System.CommandLine;
using MsiMonitor.Simulation.Faults;
using MsiMonitor.Simulation.Tiles;
using MsiMonitor.Spectra;

namespace MsiMonitor.Commands;

/// <summary>Plays a finished run as if it were being acquired, to try the monitor without an instrument.</summary>
internal sealed class ReplayCommand : Command
{
    private const string DefaultInstrument = "replay";

    private readonly Argument<string> _run = new("RUN") { Description = "An .imzML file, a .d folder, a folder of tiles or a peak table." };
    private readonly Option<string> _to = new("--to")
    {
        Description = "The folder for the tiles, or a broker: mqtt://HOST:PORT, or mqtts:// for TLS.",
        HelpName = "DIR|URL",
        Required = true,
    };

    private readonly Option<string> _name = new("--name") { Description = "The run's name there; by default its own.", HelpName = "RUN" };
    private readonly Option<double> _rate = new("--rate")
    {
        Description = "Pixels a second, or 0 for no waiting.",
        HelpName = "PIXELS_PER_S",
        DefaultValueFactory = _ => 200,
    };

    private readonly Option<int?> _tilePixels = new("--tile-pixels")
    {
        Description = "Pixels in a tile; by default a raster line.",
        HelpName = "N",
    };

    private readonly FaultArguments _fault = new();
    private readonly BrokerArguments _broker = new(DefaultInstrument);
    private readonly Option<bool> _json = Terminal.JsonOption();

    public ReplayCommand()
        : base("replay", "Play a run tile by tile into a folder or to a broker, with a fault if you like.")
    {
        Add(_run);
        Option[] options = [_to, _rate, _tilePixels, _name, .. _fault.Options, .. _broker.Options, _json];
        Array.ForEach(options, Add);
        SetAction((parsed, cancellation) => Task.Run(() => RunAsync(parsed, cancellation), CancellationToken.None));
    }

    private static string Destination(string to, string input)
    {
        if (string.IsNullOrWhiteSpace(to))
        {
            throw new UnusableInputException("--to", "it is empty; name a folder or a broker");
        }

        return Directory.Exists(input) && Path.GetRelativePath(input, to) == "."
            ? throw new UnusableInputException(to, "this is the folder being replayed; give --to another one")
            : to;
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var terminal = new Terminal(parsed);
        var (path, rate, tilePixels) = (parsed.GetRequiredValue(_run), parsed.GetValue(_rate), parsed.GetValue(_tilePixels));
        FaultArguments.Require(rate >= 0, _rate, "give pixels a second, or 0 for no waiting");
        FaultArguments.Require(tilePixels is null or > 0, _tilePixels, "give 1 or more");
        var (plan, matrix) = (_fault.Plan(parsed), _fault.Matrix(parsed));
        var access = parsed.GetRequiredValue(_to).Contains("://", StringComparison.Ordinal) ? _broker.Access(parsed, _to) : null;
        var to = access?.Address.ToString() ?? Destination(parsed.GetRequiredValue(_to), path);

        using var source = RunFiles.Open(path);
        var name = parsed.GetValue(_name) ?? source.Header.Name;
        await using var broker = access is null
            ? null
            : await TileBroker.ConnectAsync(access, _broker.Instrument(parsed, DefaultInstrument), name, TimeProvider.System, cancellation);
        var destination = broker ?? (ITileDestination)new TileFolder(to, name);
        var survey = plan is null ? null : terminal.WithProgress("Surveying", report => RunSurvey.Of(source, matrix, share =>
        {
            cancellation.ThrowIfCancellationRequested();
            report(share);
        }));
        using var faulty = plan?.Apply(RunFiles.Open(path), survey!);
        var run = faulty ?? source;

        // The progress bar lasts as long as its callback, so the callback waits.
        var played = terminal.WithProgress($"Playing {name}", report => new TilePlayer(TimeProvider.System)
        {
            PixelsPerSecond = rate == 0 ? double.PositiveInfinity : rate,
            TilePixels = tilePixels,
            Stall = plan?.Kind == FaultKind.Stalled ? plan.Span(survey!) : null,
            OnProgress = _ => report(run.Progress),
        }.PlayAsync(run, destination, cancellation).GetAwaiter().GetResult());

        string[] notes = [.. run.Notes, .. broker?.Notes ?? []];
        Report(terminal, parsed.GetValue(_json), new Summary(name, to, played.Tiles, played.Spectra, played.IsComplete, notes)
        {
            Fault = plan is null ? null : new(plan.Kind.Name, plan.Kind.Check, faulty!.Onset),
        });
        return ExitCode.Success;
    }

    private static void Report(Terminal terminal, bool asJson, Summary summary)
    {
        if (asJson)
        {
            terminal.WriteJson(summary);
            return;
        }

        var output = terminal.Out.Profile.Out.Writer;
        output.WriteLine($"Played {summary.Spectra:N0} spectra of {summary.Name} into {summary.Folder}, as {summary.Tiles:N0} "
            + $"{(summary.Tiles == 1 ? "tile" : "tiles")}{(summary.Complete ? "" : ", and left the run unfinished")}.");
        if (summary.Fault is { } fault)
        {
            output.WriteLine($"The fault {fault.Name} began at spectrum {fault.FirstSpectrum:N0}. The {fault.Check} check should name it.");
        }

        foreach (var note in summary.Notes)
        {
            output.WriteLine($"Note: {note}");
        }
    }

    private sealed record Summary(string Name, string Folder, int Tiles, int Spectra, bool Complete, IReadOnlyList<string> Notes)
    {
        public AppliedFault? Fault { get; init; }
    }

    private sealed record AppliedFault(string Name, string Check, int FirstSpectrum);
}

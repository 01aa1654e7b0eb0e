using System.CommandLine;
using MsiMonitor.Spectra;

namespace MsiMonitor.Commands;

/// <summary>The options by which a command that pools spectra takes another kind than a run's main one.</summary>
internal sealed class KindArguments
{
    private readonly Option<string> _polarity = new Option<string>("--polarity")
    {
        Description = "Use the spectra of this polarity. By default, of the one that has the most.",
    }.AcceptOnlyFromAmong("positive", "negative");

    private readonly Option<int?> _msLevel =
        NumberOptions.Whole("--ms-level", "Use the spectra of this level: 2 is MS/MS. By default MS1, if any.", max: ScanKind.MaxMsLevel);

    public Option[] Options => [_polarity, _msLevel];

    public KindChoice Read(ParseResult invocation) => new(
        invocation.GetValue(_msLevel),
        invocation.GetValue(_polarity) is { } polarity ? Enum.Parse<Polarity>(polarity, ignoreCase: true) : null);
}

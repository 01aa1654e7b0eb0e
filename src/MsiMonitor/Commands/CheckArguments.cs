using System.CommandLine;
using System.ComponentModel.DataAnnotations;
using MsiMonitor.Checks;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Spectra;

namespace MsiMonitor.Commands;

/// <summary>The options that choose the checks' settings.</summary>
internal sealed class CheckArguments
{
    private readonly Option<string> _matrix = new("--matrix") { HelpName = "NAME", Description = "The matrix, by name or formula." };
    private readonly Option<string> _config = new("--config") { HelpName = "FILE", Description = "Take the thresholds from this file." };

    private readonly Option<string> _instrument = new("--instrument")
    {
        HelpName = "NAME",
        Description = "Apply this instrument's settings from the configuration file.",
    };

    public Option[] Options => [_matrix, _config, _instrument];

    public CheckOptions Read(ParseResult invocation, RunHeader header)
    {
        var (config, instrument, matrix) = (invocation.GetValue(_config), invocation.GetValue(_instrument), invocation.GetValue(_matrix));
        if (config is null && instrument is not null)
        {
            throw new UnusableInputException(_instrument.Name, $"it refers to a configuration file, so add {_config.Name} FILE");
        }

        var options = config is null ? new() : SettingsFile.ChecksFor(config, instrument, header with { Matrix = matrix ?? header.Matrix });
        options.Matrix = matrix ?? options.Matrix;
        return options.Validate(new ValidationContext(options)).FirstOrDefault() is { ErrorMessage: { } problem }
            ? throw new UnusableInputException(_matrix.Name, problem)
            : options;
    }
}

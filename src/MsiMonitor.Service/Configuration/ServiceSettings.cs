using System.ComponentModel.DataAnnotations;
using MsiMonitor.Checks;
using MsiMonitor.Service.Nightly;
using MsiMonitor.Service.Trends;
using MsiMonitor.Spectra;

namespace MsiMonitor.Service.Configuration;

/// <summary>The configuration file. Each property's name in snake_case is its key, and so a promise.</summary>
internal sealed class ServiceSettings : IValidatableObject
{
    /// <summary>Where results are kept. The default is per user: under ~/.local/share, or %LOCALAPPDATA% on Windows.</summary>
    [FolderPath]
    public string DataFolder { get; set; } = Path.Combine(
        Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
        "msi-monitor");

    public HttpSettings Http { get; set; } = new();

    public IntakeSettings Intake { get; set; } = new();

    public MqttSettings Mqtt { get; set; } = new();

    public TrendSettings Trends { get; set; } = new();

    public ReportSettings Reports { get; set; } = new();

    public AlertSettings Alerts { get; set; } = new();

    public ReceiverSettings[] Receivers { get; set; } = [];

    public SettingsLayer Checks { get; set; } = SettingsLayer.Empty;

    public InstrumentSettings[] Instruments { get; set; } = [];

    public MethodSettings[] Methods { get; set; } = [];

    /// <summary>The defaults, under [checks], under the instrument's own, under those of the first method that matches the run.</summary>
    public CheckOptions ChecksFor(InstrumentSettings? instrument, RunHeader header) =>
        ChecksFor(instrument, MethodFor(instrument, header), problems: []);

    public MethodSettings? MethodFor(InstrumentSettings? instrument, RunHeader header)
    {
        var matrix = ChecksFor(instrument, method: null, problems: []).Matrix ?? header.Matrix;
        return Array.Find(Methods, method => method.Covers(instrument) && method.Matches(header.Name, header.Polarity, matrix));
    }

    public InstrumentSettings? FindInstrument(string name) =>
        Array.Find(Instruments, instrument => instrument.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        var problems = new List<string>();
        problems.AddRange(Instruments.Select(instrument => instrument.Name).Where(name => name.Length > 0)
            .CountBy(name => name, StringComparer.OrdinalIgnoreCase).Where(name => name.Value > 1)
            .Select(name => $"two instruments are named \"{name.Key}\"; give each a name of its own"));
        problems.AddRange(
            from method in Methods
            from name in method.Instruments
            where FindInstrument(name) is null
            select $"the method \"{method.Name}\" names the instrument \"{name}\", which is not listed; "
                + Spelling.Suggest(name, Instruments.Select(instrument => instrument.Name)));

        problems.AddRange(Receivers.Select(receiver => receiver.Name).Where(name => name.Length > 0)
            .CountBy(name => name, StringComparer.OrdinalIgnoreCase).Where(name => name.Value > 1)
            .Select(name => $"two receivers are named \"{name.Key}\"; give each a name of its own"));

        // A misspelt name would route nothing, unnoticed. Only where the file lists every instrument can it be told from a new one.
        var known = Instruments.Select(instrument => instrument.Name).Concat(Mqtt.Instruments).ToArray();
        problems.AddRange(
            from receiver in Receivers
            from name in receiver.Instruments
            where known.Length > 0 && !(Mqtt.IsEnabled && Mqtt.Instruments is []) && !known.Contains(name, StringComparer.OrdinalIgnoreCase)
            select $"the receiver \"{receiver.Name}\" names the instrument \"{name}\", which is not listed; "
                + Spelling.Suggest(name, known));

        // Layers that are valid alone may contradict each other, so every stack that a run could meet is tried.
        foreach (var instrument in Instruments.Prepend(null))
        {
            foreach (var method in Methods.Where(method => instrument is null || method.Covers(instrument)).Prepend(null))
            {
                ChecksFor(instrument, method, problems);
            }
        }

        return problems.Select(problem => new ValidationResult(problem));
    }

    public CheckOptions ChecksFor(InstrumentSettings? instrument, MethodSettings? method, List<string> problems)
    {
        var options = new CheckOptions();
        Checks.ApplyTo(options, problems);
        instrument?.Checks.ApplyTo(options, problems);
        method?.Checks.ApplyTo(options, problems);
        return options;
    }
}

using System.ComponentModel.DataAnnotations;
using MsiMonitor.Spectra;

namespace MsiMonitor.Service.Configuration;

/// <summary>The MQTT feed. It says where the password is, and never holds it.</summary>
internal sealed class MqttSettings : IValidatableObject
{
    public const string DefaultPasswordVariable = "MSI_MONITOR_MQTT_PASSWORD";

    /// <summary>An external broker.</summary>
    public string? Broker { get; set; }

    /// <summary>Runs a broker inside the service instead.</summary>
    public bool Embedded { get; set; }

    /// <summary>Where the embedded broker listens. Port 0 takes any free one.</summary>
    public string Listen { get; set; } = "mqtt://127.0.0.1:1883";

    /// <summary>The user that is given to an external broker, or that the embedded one demands.</summary>
    public string? Username { get; set; }

    [FolderPath]
    public string? PasswordFile { get; set; }

    /// <summary>The environment variable that holds the password if no file does.</summary>
    public string PasswordEnv { get; set; } = DefaultPasswordVariable;

    /// <summary>PEM certificates to trust for an external broker, in place of the system's.</summary>
    [FolderPath]
    public string? CaFile { get; set; }

    /// <summary>The embedded broker's certificate in PEM, with its key unless <see cref="KeyFile"/> has that.</summary>
    [FolderPath]
    public string? CertificateFile { get; set; }

    [FolderPath]
    public string? KeyFile { get; set; }

    /// <summary>The version spoken to an external broker. The embedded one takes both.</summary>
    [AllowedValues("5", "3.1.1", ErrorMessage = "write \"5\" or \"3.1.1\"")]
    public string Protocol { get; set; } = "5";

    /// <summary>Names the session at an external broker. By default one is made up, and kept in the data folder.</summary>
    [MinLength(1, ErrorMessage = "it is empty; give an id, or remove the line")]
    public string? ClientId { get; set; }

    /// <summary>The instruments whose tiles are taken; none stands for all.</summary>
    public string[] Instruments { get; set; } = [];

    /// <summary>The most that a tile may unpack to. The least leaves room for the pieces that the forwarder cuts.</summary>
    [Range(32, 100_000)]
    public int MaxTileMegabytes { get; set; } = 1_000;

    /// <summary>How long after its last tile a run's tiles are kept. They stay longer if the run has no report.</summary>
    [Range(0.0, 36_500)]
    public double SpoolDays { get; set; } = 14;

    public bool IsEnabled => Embedded || Broker is not null;

    /// <summary>Null if none is given.</summary>
    /// <exception cref="UnusableInputException">The file cannot be read or is empty, or the password has no user.</exception>
    public string? ReadPassword() => Username is not null ? Secrets.Read(PasswordFile, PasswordEnv, "password")
        : PasswordFile is null ? null
        : throw new UnusableInputException(PasswordFile, "a password needs a user name; give one too");

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        var listen = BrokerAddress.Parse(Listen);
        (bool IsWrong, string Sentence)[] rules =
        [
            (Broker is not null && BrokerAddress.Parse(Broker) is not { Port: > 0 }, $"broker is no address; {BrokerAddress.Mend}"),
            (Broker is not null && Embedded, "broker and embedded exclude each other; keep one of the two"),
            (listen?.Ip is null, $"listen is no address of this machine; {BrokerAddress.Mend}, and with an IP address as the host"),
            (listen is { Ip: not null, IsLoopback: false } && string.IsNullOrEmpty(Username),
                "listen reaches beyond loopback, where the broker demands credentials; set username and password_file"),
            (listen is { UsesTls: true } && CertificateFile is null, "listen asks for TLS; set certificate_file and key_file"),
            (Instruments.Any(string.IsNullOrWhiteSpace), "instruments holds an empty name; remove it"),
        ];
        return rules.Where(rule => rule.IsWrong).Select(rule => new ValidationResult(rule.Sentence));
    }
}

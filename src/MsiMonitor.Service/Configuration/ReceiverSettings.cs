using System.ComponentModel.DataAnnotations;
using MimeKit;
using MsiMonitor.Checks.Findings;
using MsiMonitor.Spectra;

namespace MsiMonitor.Service.Configuration;

internal enum ReceiverKind
{
    Webhook,
    Slack,
    Teams,
    Email,
    Alertmanager,
}

/// <summary>The sorts of message that a receiver can ask for.</summary>
internal enum Topic
{
    Alerts,
    Resolved,
    Summaries,
    Reports,
}

/// <summary>Where messages go, and which. No sentence about it repeats its address, since that may be the secret.</summary>
internal sealed class ReceiverSettings : IValidatableObject
{
    /// <summary>Names it in the log, the metrics and the outbox.</summary>
    [Required]
    public string Name { get; set; } = "";

    [Required]
    public ReceiverKind? Kind { get; set; }

    public string? Url { get; set; }

    [FolderPath]
    public string? UrlFile { get; set; }

    public string? UrlEnv { get; set; }

    /// <summary>None stands for all.</summary>
    public string[] Instruments { get; set; } = [];

    /// <summary>Without it, the summaries of runs that passed are sent too.</summary>
    public Severity? MinSeverity { get; set; }

    public Topic[] Send { get; set; } = Enum.GetValues<Topic>();

    public string? Username { get; set; }

    [FolderPath]
    public string? PasswordFile { get; set; }

    public string? PasswordEnv { get; set; }

    /// <summary>A bearer token, for a receiver over HTTP.</summary>
    [FolderPath]
    public string? TokenFile { get; set; }

    public string? TokenEnv { get; set; }

    /// <summary>PEM certificates to trust in place of the system's.</summary>
    [FolderPath]
    public string? CaFile { get; set; }

    public string? From { get; set; }

    public string[] To { get; set; } = [];

    /// <summary>Whether smtp:// must be upgraded to TLS. Switch it off only for a relay that cannot.</summary>
    public bool Starttls { get; set; } = true;

    private string UrlMend => Kind == ReceiverKind.Email
        ? "write smtp://HOST:PORT, or smtps://HOST:PORT for TLS from the start, without a user or a password"
        : "write one that begins with https:// or http://, without a user or a password";

    /// <exception cref="UnusableInputException">The file or the variable does not hold an address.</exception>
    public Uri ReadUrl() => ParseUrl(Url ?? Secrets.Read(UrlFile, UrlEnv, "address") ?? throw Unset(UrlEnv))
        ?? throw new UnusableInputException(UrlFile ?? UrlEnv!, $"it holds no address for the receiver \"{Name}\"; {UrlMend}");

    public string? ReadPassword() =>
        Username is null ? null : Secrets.Read(PasswordFile, PasswordEnv, "password") ?? throw Unset(PasswordEnv);

    public string? ReadToken() => (TokenFile ?? TokenEnv) is null ? null : Secrets.ReadToken(TokenFile, TokenEnv) ?? throw Unset(TokenEnv);

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        var (isEmail, hasToken) = (Kind == ReceiverKind.Email, (TokenFile ?? TokenEnv) is not null);
        (bool IsWrong, string Sentence)[] rules =
        [
            (new[] { Url, UrlFile, UrlEnv }.Count(source => source is not null) != 1, "set exactly one of url, url_file and url_env"),
            (Url is not null && Kind is ReceiverKind.Slack or ReceiverKind.Teams,
                "whoever has this address can post to the channel; keep it in the file that url_file names, or in url_env"),
            (Url is not null && ParseUrl(Url) is null, $"url is no address; {UrlMend}"),
            (Username is null != (PasswordFile ?? PasswordEnv) is null, "username goes with password_file or password_env; set both"),
            (hasToken && (isEmail || Username is not null), "a token goes with neither e-mail nor username; remove it"),
            (isEmail && !IsMailbox(From), "from is no e-mail address; write one such as \"msi@lab.example\""),
            (isEmail && (To is [] || !To.All(IsMailbox)), "to must list e-mail addresses, each in quotes of its own"),
            (!isEmail && (From is not null || To is [_, ..]), "from and to are only for kind = \"email\"; remove them"),
            (isEmail && !Starttls && Username is not null, "the password would travel unencrypted; remove starttls = false"),
            (Send is [], "send is empty, so nothing would be sent; remove the line or the receiver"),
        ];
        return rules.Where(rule => Kind is not null && rule.IsWrong).Select(rule => new ValidationResult(rule.Sentence));
    }

    private static bool IsMailbox(string? text) =>
        text is not null && MailboxAddress.TryParse(text, out var mailbox) && mailbox.Address.Contains('@');

    private Uri? ParseUrl(string text) =>
        Uri.TryCreate(text.Trim(), UriKind.Absolute, out var url) && url is { UserInfo: "", IdnHost.Length: > 0 }
        && (Kind == ReceiverKind.Email ? url.Scheme is "smtp" or "smtps" : url.Scheme is "http" or "https") ? url : null;

    private UnusableInputException Unset(string? variable) =>
        new(variable!, $"the receiver \"{Name}\" needs this environment variable; set it, or name a file instead");
}

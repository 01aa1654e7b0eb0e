using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using MailKit.Net.Smtp;
using MailKit.Security;
using MimeKit;
using MsiMonitor.Service.Configuration;

namespace MsiMonitor.Service.Alerts.Channels;

/// <summary>Sends each message as a plain-text mail, over a connection of its own.</summary>
internal sealed class EmailChannel(ReceiverSettings settings, Uri url, Func<Notification, string?> linkOf) : IChannel
{
    private readonly string? _password = settings.ReadPassword();
    private readonly X509ChainPolicy _trust = Trust.PolicyOf(settings);

    public async Task<DeliveryFailure?> SendAsync(Notification message, CancellationToken cancellation)
    {
        using var mail = Compose(message);
        return await ConverseAsync(mail, cancellation);
    }

    public Task<DeliveryFailure?> ProbeAsync(CancellationToken cancellation) => ConverseAsync(mail: null, cancellation);

    private async Task<DeliveryFailure?> ConverseAsync(MimeMessage? mail, CancellationToken cancellation)
    {
        var (security, usualPort) = url.Scheme == "smtps" ? (SecureSocketOptions.SslOnConnect, 465)
            : (settings.Starttls ? SecureSocketOptions.StartTls : SecureSocketOptions.None, 25);
        using var client = new Client(_trust);
        try
        {
            await client.ConnectAsync(url.IdnHost, url.Port > 0 ? url.Port : usualPort, security, cancellation);
            if (_password is not null)
            {
                await client.AuthenticateAsync(settings.Username!, _password, cancellation);
            }

            if (mail is not null)
            {
                await client.SendAsync(mail, cancellation);
            }

            await client.DisconnectAsync(quit: true, cancellation);
            return client.Refused is []
                ? null : new($"it refuses {string.Join(", ", client.Refused)}; the others were sent to", IsFinal: true);
        }
        catch (AuthenticationException)
        {
            return new("it refuses the user name or the password");
        }
        catch (NotSupportedException)
        {
            return new(client.IsSecure ? "it offers no way to sign in" : "it offers no STARTTLS; use smtps://, or set starttls = false");
        }
        catch (SmtpCommandException refusal)
        {
            var isFinal = refusal.ErrorCode == SmtpErrorCode.MessageNotAccepted && (int)refusal.StatusCode >= 500;
            return new($"it answers {(int)refusal.StatusCode} {refusal.ErrorCode}", isFinal);
        }
    }

    private MimeMessage Compose(Notification message)
    {
        var from = MailboxAddress.Parse(settings.From!);
        var mail = new MimeMessage
        {
            Subject = PlainText.Line($"[MsiMonitor] {message.Title}", 200),
            Date = message.At,
            MessageId = $"{Notification.Fingerprint($"{settings.Name}\n{message.Id}")}@msi-monitor",
            Body = new TextPart("plain") { Text = $"{message.Title}\n\n{message.Text}\n\n{linkOf(message)}".TrimEnd() + "\n" },
        };
        mail.From.Add(from);
        mail.To.AddRange(settings.To.Select(MailboxAddress.Parse));

        // RFC 3834: no out-of-office replies.
        mail.Headers.Add("Auto-Submitted", "auto-generated");
        return mail;
    }

    /// <summary>Goes on past an address that no longer exists, which would otherwise keep the mail from everybody else.</summary>
    private sealed class Client(X509ChainPolicy trust) : SmtpClient
    {
        public List<string> Refused { get; } = [];

        protected override void OnRecipientNotAccepted(MimeMessage message, MailboxAddress mailbox, SmtpResponse response)
        {
            Refused.Add(mailbox.Address);
            if ((int)response.StatusCode < 500 || Refused.Count == message.To.Count)
            {
                base.OnRecipientNotAccepted(message, mailbox, response);
            }
        }

        protected override SslClientAuthenticationOptions GetSslClientAuthenticationOptions(
            string host, RemoteCertificateValidationCallback remoteCertificateValidationCallback) =>
            new() { TargetHost = host, CertificateChainPolicy = trust.Clone() };
    }
}

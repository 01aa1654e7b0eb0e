using System.Buffers;
using System.Net;
using MimeKit;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Tests.Installing;
using MsiMonitor.Tests.Mqtt;
using MsiMonitor.Tests.Support;
using SmtpServer;
using SmtpServer.Authentication;
using SmtpServer.ComponentModel;
using SmtpServer.Mail;
using SmtpServer.Protocol;
using SmtpServer.Storage;

namespace MsiMonitor.Tests.Alerts;

public sealed class ChannelTests : IDisposable
{
    private const string Name = "<!channel> [a](b) *c*\r\nBcc: eve@lab.example µ";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Chats_get_a_name_as_text_and_the_command_says_who_failed_without_the_address()
    {
        await using var hooks = new Hooks { Status = { ["gone"] = 404, ["moved"] = 302 } };
        File.WriteAllText(_folder["slack"], hooks.Url("slack") + "\r\n");
        File.WriteAllText(_folder["teams"], hooks.Url("teams"));

        var result = await TestAlertAsync(
            "[[receivers]]\nname = 's'\nkind = 'slack'\nurl_file = 'slack'\n[[receivers]]\nname = 't'\nkind = 'teams'\nurl_file = 'teams'\n"
            + hooks.Receiver("gone") + hooks.Receiver("moved") + hooks.Receiver("picky", "min_severity = 'critical'"),
            "--severity", "warning", "--json");

        Assert.Equal(1, result.ExitCode);
        Assert.Equal(
            ["delivered", "delivered", "failed", "failed", "not-routed"],
                result.Json.EnumerateArray().Select(one => $"{one.GetProperty("result")}"));
        Assert.DoesNotContain("sesame", result.Output + result.Error);
        var slack = hooks.Taken("slack").Single();
        Assert.Contains("&lt;!channel&gt;", (string?)slack["text"]);
        Assert.All(slack["blocks"]!.AsArray(), block => Assert.Equal("plain_text", (string?)block!["text"]!["type"]));
        var title = hooks.Taken("teams").Single()["attachments"]![0]!["content"]!["body"]![0]!["inlines"]![0]!;
        Assert.Equal("TextRun", (string?)title["type"]);
        Assert.Contains("[a](b) *c*", (string?)title["text"]);
    }

    [Fact]
    public async Task A_receiver_over_http_gets_its_own_credentials_and_no_others()
    {
        await using var hooks = new Hooks();
        File.WriteAllText(_folder["token"], "sesame\r\n");
        File.WriteAllText(_folder["password"], "open sesame\n");

        var result = await TestAlertAsync(hooks.Receiver("bearer", "token_file = 'token'") + hooks.Receiver("none")
            + hooks.Receiver("basic", "username = 'Aladdin'\npassword_file = 'password'"));

        Assert.Equal(0, result.ExitCode);
        Assert.Equal(
            ("Bearer sesame", "", "Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ=="),
            (hooks.Authorization["bearer"], hooks.Authorization["none"], hooks.Authorization["basic"]));
        Assert.DoesNotContain("sesame", result.Output + result.Error);
    }

    [Fact]
    public async Task Mail_needs_a_trusted_certificate_and_the_password_and_a_name_adds_no_header()
    {
        LabCertificate.WriteTo(_folder);
        File.WriteAllText(_folder["right"], "sesame");
        File.WriteAllText(_folder["wrong"], "sesame2");
        var (port, mailbox, parts) = (Lab.FreePort(), new Inbox(), new ServiceProvider());
        parts.Add(mailbox);
        parts.Add(new DelegatingUserAuthenticator((user, password) => (user, password) == ("msi", "sesame")));
        parts.Add(new Addresses());
        var options = new SmtpServerOptionsBuilder().ServerName("lab").Endpoint(endpoint => endpoint
            .Endpoint(new IPEndPoint(IPAddress.Loopback, port)).AuthenticationRequired()
            .Certificate(Secrets.ReadCertificate(_folder["lab.pem"], _folder["lab.key"])));
        using var stop = new CancellationTokenSource();
        var server = new SmtpServer.SmtpServer(options.Build(), parts).StartAsync(stop.Token);
        async Task<string> Send(string password, string trust = "ca_file = 'lab.pem'", string to = "'core@lab.example'") =>
            (await TestAlertAsync($"[[receivers]]\nname = 'm'\nkind = 'email'\nurl = 'smtp://127.0.0.1:{port}'\nfrom = 'msi@lab.example'\n"
                + $"to = [{to}]\nusername = 'msi'\npassword_file = '{password}'\n{trust}")).Output;

        Assert.Contains("TLS failed", await Send("right", trust: ""));
        Assert.Contains("refuses the user name or the password", await Send("wrong"));
        Assert.Matches("^fail: .*the password", await ExamineAsync());
        Assert.Contains("delivered", await Send("right"));
        Assert.StartsWith("ok", await ExamineAsync());
        Assert.Contains("refuses left@lab.example", await Send("right", to: "'left@lab.example', 'core@lab.example'"));
        await stop.CancelAsync();
        await server.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);

        Assert.Equal(2, mailbox.Mails.Count);
        Assert.EndsWith("*c* Bcc: eve@lab.example µ", mailbox.Mails[0].Subject);
        Assert.Empty(mailbox.Mails[0].Bcc);
    }

    [Theory]
    [InlineData("kind = 'slack'\nurl = 'https://127.0.0.1/sesame'", "url_file")]
    [InlineData("kind = 'webhook'\nurl = 'http://u:sesame@127.0.0.1'", "without a user")]
    [InlineData("kind = 'webhook'\nurl = https://127.0.0.1/sesame", "not valid TOML")]
    [InlineData("kind = 'webhook'\nurl_env = 'MSI_TEST_UNSET'", "environment variable")]
    [InlineData("kind = 'email'\nurl = 'smtp://127.0.0.1'\nfrom = 'a@b'\nto = 'nobody'", "to must list")]
    [InlineData("kind = 'teams'\nurl_file = 'x'\ninstruments = 'flx'\n[[instruments]]\nname = 'flex'", "did you mean flex")]
    public async Task A_mistake_in_a_receiver_is_named_without_its_secret(string toml, string mend)
    {
        var result = await TestAlertAsync($"[[receivers]]\nname = 'r'\n{toml}");

        Assert.Equal(3, result.ExitCode);
        Assert.Contains(mend, result.Error);
        Assert.DoesNotContain("sesame", result.Error);
    }

    private Task<CommandResult> TestAlertAsync(string toml, params string[] more)
    {
        File.WriteAllText(_folder["lab.toml"], toml);
        return CommandResult.RunAsync(["test-alert", "--config", _folder["lab.toml"], "--instrument", Name, .. more]);
    }

    /// <summary>What the doctor says of the receiver that was last tested.</summary>
    private async Task<string> ExamineAsync() => DoctorTests.Said(
        await CommandResult.RunAsync(
            "doctor", "--config", _folder["lab.toml"], "--watch", _folder["flex"], "--data", _folder["data"],
            "--urls", "http://127.0.0.1:0", "--json"),
        "receiver");

    private sealed class Addresses : MailboxFilter
    {
        public override Task<bool> CanDeliverToAsync(ISessionContext context, IMailbox to, IMailbox from, CancellationToken token) =>
            Task.FromResult(to.User != "left");
    }

    private sealed class Inbox : MessageStore
    {
        public List<MimeMessage> Mails { get; } = [];

        public override Task<SmtpResponse> SaveAsync(
            ISessionContext context, IMessageTransaction transaction, ReadOnlySequence<byte> buffer, CancellationToken cancellationToken)
        {
            Mails.Add(MimeMessage.Load(new MemoryStream(buffer.ToArray()), cancellationToken));
            return Task.FromResult(SmtpResponse.Ok);
        }
    }
}

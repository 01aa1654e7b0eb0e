using MsiMonitor.Service.Configuration;

namespace MsiMonitor.Doctor;

/// <summary>What the service starts with and regrets later: a certificate that runs out, and a secret that anybody can read.</summary>
internal static class SecretExams
{
    private static readonly TimeSpan Notice = TimeSpan.FromDays(30);

    public static IEnumerable<Exam> Of(ServiceSettings settings, TimeProvider time)
    {
        var (http, mqtt) = (settings.Http, settings.Mqtt);
        string?[] certificates = [http.CertificateFile, mqtt.Embedded ? mqtt.CertificateFile : null];
        string?[] secrets =
        [
            http.TokenFile, http.KeyFile, mqtt.PasswordFile, mqtt.KeyFile,
            .. settings.Receivers.SelectMany(receiver => new[] { receiver.UrlFile, receiver.TokenFile, receiver.PasswordFile }),
        ];

        // A file that is missing is named by the exam of whatever needs it.
        return
        [
            .. Present(certificates)
                .Select(file => Exam.Blocking("certificate", file, Exam.FileMend, () => Validity(file, time.GetUtcNow()))),
            .. Present(secrets).Where(IsPublic).Select(file => Exam.Blocking("secret", file, Exam.FileMend, () => Finding.Warn(
                "every user of this machine can read it", "give it to the service's user with chown, and close it with chmod 600"))),
        ];
    }

    private static IEnumerable<string> Present(string?[] files) => files.OfType<string>().Distinct().Where(File.Exists);

    private static Finding Validity(string file, DateTimeOffset now)
    {
        const string Renew = "renew it, and restart the service";
        var end = new DateTimeOffset(Secrets.ReadCertificates(file)[0].NotAfter).ToUniversalTime();
        return end < now ? Finding.Fail($"it ran out on {end:yyyy-MM-dd}", Renew)
            : end < now + Notice ? Finding.Warn($"it runs out on {end:yyyy-MM-dd}", Renew)
            : Finding.Ok($"it is valid until {end:yyyy-MM-dd}");
    }

    /// <summary>A container's secrets are guarded on its host, out of sight.</summary>
    private static bool IsPublic(string file) =>
        !file.StartsWith("/run/secrets/", StringComparison.Ordinal) && IsOpenToAll(file, UnixFileMode.OtherRead);

    private static bool IsOpenToAll(string path, UnixFileMode access) => !OperatingSystem.IsWindows()
        && File.GetUnixFileMode(path).HasFlag(access)
        && (Path.GetDirectoryName(path) is not { } parent || IsOpenToAll(parent, UnixFileMode.OtherExecute));
}

using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using MsiMonitor.Spectra;

namespace MsiMonitor.Service.Configuration;

/// <summary>Reads what the configuration only points to. No message repeats what was read.</summary>
internal static class Secrets
{
    /// <summary>The file's text if a file is named, else the variable's, else null.</summary>
    /// <param name="what">Such as "password", for the message.</param>
    /// <exception cref="UnusableInputException">The file cannot be read or is empty.</exception>
    public static string? Read(string? file, string? variable, string what) =>
        file is null ? variable is not null && Environment.GetEnvironmentVariable(variable) is { Length: > 0 } value ? value : null
        : SettingsFile.ReadText(file).TrimEnd('\n') is { Length: > 0 } secret ? secret
        : throw new UnusableInputException(file, $"it is empty; put the {what} on its only line");

    /// <summary>A secret that travels in an HTTP header, without the blanks that an editor may have left round it.</summary>
    public static string? ReadToken(string? file, string? variable) => Read(file, variable, "token")?.Trim() switch
    {
        null => null,
        var token when token.Length > 0 && !token.AsSpan().ContainsAnyExceptInRange('!', '~') => token,
        _ => throw new UnusableInputException(file ?? variable!, "a token is one line of ASCII letters, digits and signs, without spaces"),
    };

    /// <param name="keyFile">Null if the certificate's own file holds the key.</param>
    public static X509Certificate2 ReadCertificate(string file, string? keyFile)
    {
        try
        {
            // Windows cannot serve TLS with a key that was read from PEM.
            using var read = X509Certificate2.CreateFromPem(SettingsFile.ReadText(file), SettingsFile.ReadText(keyFile ?? file));
            return X509CertificateLoader.LoadPkcs12(read.Export(X509ContentType.Pkcs12), password: null);
        }
        catch (Exception problem) when (problem is CryptographicException or ArgumentException)
        {
            throw new UnusableInputException(file, "it and key_file must be a certificate and its unencrypted key, in PEM", problem);
        }
    }

    /// <summary>Every certificate in a PEM file.</summary>
    public static X509Certificate2Collection ReadCertificates(string file)
    {
        var certificates = new X509Certificate2Collection();
        try
        {
            certificates.ImportFromPem(SettingsFile.ReadText(file));
        }
        catch (CryptographicException)
        {
            certificates.Clear();
        }

        return certificates.Count > 0 ? certificates : throw new UnusableInputException(file, "it holds no certificate in PEM format");
    }
}

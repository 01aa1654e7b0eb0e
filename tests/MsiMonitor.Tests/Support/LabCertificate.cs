using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace MsiMonitor.Tests.Support;

internal static class LabCertificate
{
    /// <summary>Writes lab.pem and lab.key, self-signed for 127.0.0.1.</summary>
    public static void WriteTo(TempFolder folder)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var (request, names) = (new CertificateRequest("CN=lab", key, HashAlgorithmName.SHA256), new SubjectAlternativeNameBuilder());
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        File.WriteAllText(folder["lab.pem"], certificate.ExportCertificatePem());
        File.WriteAllText(folder["lab.key"], key.ExportPkcs8PrivateKeyPem());
    }
}

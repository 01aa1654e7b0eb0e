using System.Security.Cryptography.X509Certificates;
using MsiMonitor.Service.Configuration;

namespace MsiMonitor.Service.Alerts.Channels;

internal static class Trust
{
    /// <summary>The receiver's own authorities, or else the system's. Instrument networks seldom reach a revocation list.</summary>
    public static X509ChainPolicy PolicyOf(ReceiverSettings settings)
    {
        var policy = new X509ChainPolicy { RevocationMode = X509RevocationMode.NoCheck };
        if (settings.CaFile is { } file)
        {
            policy.TrustMode = X509ChainTrustMode.CustomRootTrust;
            policy.CustomTrustStore.AddRange(Secrets.ReadCertificates(file));
        }

        return policy;
    }
}

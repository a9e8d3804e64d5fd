using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using EvtCluster.Extremes;
using Orleans.Connections.Security;

namespace EvtCluster.Server.Hosting;

/// <summary>
/// Each side of an Orleans connection shows a certificate from the cluster's own authority. Names are not checked,
/// since silos are known by changing addresses: whoever holds such a certificate is a member.
/// </summary>
internal sealed class MutualTls(X509Certificate2 own, X509Certificate2Collection authorities)
{
    public static MutualTls FromPemFiles(string certificate, string key, string authority)
    {
        try
        {
            var authorities = new X509Certificate2Collection();
            authorities.ImportFromPemFile(authority);
            using var pem = X509Certificate2.CreateFromPemFile(certificate, key);
            // Windows cannot do TLS with a key that was only ever in memory as PEM.
            var own = X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), password: null);
            var tls = new MutualTls(own, authorities);
            return tls.Trusts(own)
                ? tls
                : throw new InputException(
                    $"'{certificate}' has expired, or was not issued by the authority in '{authority}'. "
                    + "Give a valid pair.");
        }
        catch (Exception fault)
            when (fault is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new InputException(
                $"Cannot load the TLS files: {fault.Message} Give --tls-cert, --tls-key and --tls-ca as PEM files.");
        }
    }

    public void Configure(TlsOptions options)
    {
        options.LocalCertificate = own;
        options.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateValidation = (certificate, _, _) => Trusts(certificate);
        options.OnAuthenticateAsClient = (_, handshake) => handshake.TargetHost = Contracts.EvtSerialization.ClusterId;
    }

    private bool Trusts(X509Certificate2 certificate)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        return chain.Build(certificate);
    }
}

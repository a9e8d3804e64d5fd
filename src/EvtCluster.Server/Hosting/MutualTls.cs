using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using EvtCluster.Extremes;
using Orleans.Connections.Security;

namespace EvtCluster.Server.Hosting;

/// <summary>
/// Each side of an Orleans connection shows a certificate from the cluster's own authority, directly or through
/// intermediates. Names are not checked, since silos are known by changing addresses: whoever holds such a certificate
/// is a member.
/// </summary>
internal sealed class MutualTls(SslStreamCertificateContext own, X509Certificate2Collection authorities)
{
    public static MutualTls FromPemFiles(string certificate, string key, string authority)
    {
        try
        {
            var (authorities, issuers) = (AllIn(authority), AllIn(certificate));
            using var pem = X509Certificate2.CreateFromPemFile(certificate, key);
            // Windows cannot do TLS with a key that was only ever in memory as PEM.
            var own = X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), password: null);
            var tls = new MutualTls(SslStreamCertificateContext.Create(own, issuers, offline: true), authorities);
            return tls.Trusts(own, issuers)
                ? tls
                : throw new InputException(
                    $"'{certificate}' has expired, or was not issued by the authority in '{authority}'. "
                    + "Give a valid pair, with any intermediate certificates after the silo's own.");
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
        options.LocalCertificate = own.TargetCertificate;
        options.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateValidation =
            (certificate, sent, _) => Trusts(certificate, sent?.ChainPolicy.ExtraStore ?? []);

        // Orleans would send the certificate without its intermediates.
        options.OnAuthenticateAsServer = (_, handshake) =>
        {
            var server = (SslServerAuthenticationOptions)handshake.SslServerAuthenticationOptions;
            (server.ServerCertificate, server.ServerCertificateSelectionCallback) = (null, null);
            server.ServerCertificateContext = own;
        };
        options.OnAuthenticateAsClient = (_, handshake) =>
        {
            handshake.TargetHost = Contracts.EvtSerialization.ClusterId;
            var client = (SslClientAuthenticationOptions)handshake.SslClientAuthenticationOptions;
            (client.ClientCertificates, client.LocalCertificateSelectionCallback) = (null, null);
            client.ClientCertificateContext = own;
        };
    }

    private static X509Certificate2Collection AllIn(string path)
    {
        var certificates = new X509Certificate2Collection();
        certificates.ImportFromPemFile(path);
        return certificates;
    }

    private bool Trusts(X509Certificate2 certificate, X509Certificate2Collection intermediates)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
        chain.ChainPolicy.ExtraStore.AddRange(intermediates);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;

        // The authority may itself be an intermediate, so that the rest of a firm's root admits nobody. Its root may
        // then be unknown, and the chain must pass through it instead.
        chain.ChainPolicy.VerificationFlags = X509VerificationFlags.AllowUnknownCertificateAuthority;
        return chain.Build(certificate) && chain.ChainElements.Any(link => IsAuthority(link.Certificate));
    }

    private bool IsAuthority(X509Certificate2 certificate) =>
        authorities.Any(authority => authority.RawDataMemory.Span.SequenceEqual(certificate.RawDataMemory.Span));
}

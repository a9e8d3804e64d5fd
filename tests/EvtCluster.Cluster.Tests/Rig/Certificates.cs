using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace EvtCluster.Cluster.Tests;

internal static class Certificates
{
    private static readonly DateTimeOffset Now = DateTimeOffset.UtcNow;

    /// <summary>Writes ca.crt, tls.crt and tls.key of a new authority into the folder.</summary>
    public static void WriteTo(string folder)
    {
        using var authority = Authority("test authority");
        WriteTo(folder, authority, authority);
    }

    /// <param name="issuers">The member's issuer, then any above it. All but a root go into tls.crt.</param>
    public static void WriteTo(string folder, X509Certificate2 trusted, params X509Certificate2[] issuers)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var member = Issue(new CertificateRequest("CN=evtcluster", key, HashAlgorithmName.SHA256), issuers[0]);
        var chain = issuers.Where(issuer => issuer.Subject != issuer.Issuer).Prepend(member);
        File.WriteAllText(Path.Combine(folder, "ca.crt"), trusted.ExportCertificatePem());
        File.WriteAllLines(Path.Combine(folder, "tls.crt"), chain.Select(link => link.ExportCertificatePem()));
        File.WriteAllText(Path.Combine(folder, "tls.key"), key.ExportPkcs8PrivateKeyPem());
    }

    /// <param name="parent">Null makes a root.</param>
    public static X509Certificate2 Authority(string name, X509Certificate2? parent = null)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        return parent is null
            ? request.CreateSelfSigned(Now.AddDays(-1), Now.AddDays(1))
            : Issue(request, parent).CopyWithPrivateKey(key);
    }

    private static X509Certificate2 Issue(CertificateRequest request, X509Certificate2 issuer) =>
        request.Create(issuer, issuer.NotBefore, issuer.NotAfter, RandomNumberGenerator.GetBytes(8));
}

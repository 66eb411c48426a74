using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace CardioMesh.Testing;

/// <summary>PEM files for loopback, from a root through an intermediate authority, as real certificates come.</summary>
/// <param name="Chain">The server's certificate and the intermediate one.</param>
/// <param name="Root">All that a client is given to trust.</param>
public sealed record TestCertificate(string Chain, string Key, string Root)
{
    public static TestCertificate Write(TemporaryFolder folder)
    {
        using var root = Issue("Test root", issuer: null, isAuthority: true);
        using var intermediate = Issue("Test intermediate", root, isAuthority: true);
        using var server = Issue("localhost", intermediate, isAuthority: false);
        return new(
            folder.Write("chain.pem", $"{server.ExportCertificatePem()}\n{intermediate.ExportCertificatePem()}"),
            folder.Write("key.pem", server.GetECDsaPrivateKey()!.ExportPkcs8PrivateKeyPem()),
            folder.Write("root.pem", root.ExportCertificatePem()));
    }

    public X509ChainPolicy Trust()
    {
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
        };
        policy.CustomTrustStore.ImportFromPemFile(Root);
        return policy;
    }

    private static X509Certificate2 Issue(string name, X509Certificate2? issuer, bool isAuthority)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(isAuthority, false, 0, critical: true));
        if (!isAuthority)
        {
            var names = new SubjectAlternativeNameBuilder();
            names.AddDnsName(name);
            names.AddIpAddress(IPAddress.Loopback);
            request.CertificateExtensions.Add(names.Build());
        }

        if (issuer is null)
        {
            return request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        }

        using var issued = request.Create(issuer, issuer.NotBefore, issuer.NotAfter, Guid.NewGuid().ToByteArray());
        return issued.CopyWithPrivateKey(key);
    }
}

using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using CardioMesh.Core;

namespace CardioMesh.Server;

public sealed class TlsSettings
{
    /// <summary>A PEM file with the server's certificate, then any intermediate ones. Default: no TLS.</summary>
    public string? Certificate { get; init; }

    /// <summary>A PEM file with its private key. Default: the certificate's file.</summary>
    public string? Key { get; init; }

    /// <summary>Null without TLS.</summary>
    public ServerCertificate? Load()
    {
        if (Certificate is null)
        {
            return null;
        }

        try
        {
            var chain = new X509Certificate2Collection();
            chain.ImportFromPemFile(Certificate);

            // Windows cannot serve TLS with a key that is only in memory, as one read from PEM is.
            using var read = X509Certificate2.CreateFromPemFile(Certificate, Key);
            return new ServerCertificate(
                X509CertificateLoader.LoadPkcs12(read.Export(X509ContentType.Pkcs12), null), chain);
        }
        catch (Exception unreadable) when (unreadable is CryptographicException or ArgumentException)
        {
            throw RefusalException.BadOption(
                "Tls", $"The TLS certificate or its key cannot be read: {unreadable.Message} Give both as PEM files.");
        }
    }
}

public sealed record ServerCertificate(X509Certificate2 Own, X509Certificate2Collection Chain)
{
    /// <summary>What a handshake sends: its own certificate, and the intermediate ones that lead to a root.</summary>
    public SslStreamCertificateContext Context =>
        field ??= SslStreamCertificateContext.Create(Own, Chain, offline: true);
}

using System.Net;
using System.Security.Cryptography;
using System.Text.Json;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace CardioMesh.EndToEnd.Tests.Access;

/// <summary>The discovery document and signing key of an OIDC provider, on loopback.</summary>
public sealed class IdentityProvider : IDisposable
{
    private readonly HttpListener listener = new();
    private readonly RsaSecurityKey signingKey = new(RSA.Create(2048)) { KeyId = "one" };

    public IdentityProvider()
    {
        listener.Prefixes.Add($"{Address}/");
        listener.Start();
        _ = Task.Run(AnswerAsync);
    }

    public string Address { get; } = $"http://127.0.0.1:{FreePort.Next()}";

    /// <summary>A valid token of a site's coordinator, unless <paramref name="change"/> spoils it.</summary>
    public string Token(string site, Action<SecurityTokenDescriptor> change = null)
    {
        var token = new SecurityTokenDescriptor
        {
            Issuer = Address,
            Audience = "cardiomesh",
            NotBefore = DateTime.UtcNow.AddHours(-2),
            Expires = DateTime.UtcNow.AddHours(1),
            SigningCredentials = new(signingKey, SecurityAlgorithms.RsaSha256),
            Claims = new Dictionary<string, object>
            {
                ["sub"] = "coordinator",
                ["cardiomesh_role"] = "site",
                ["cardiomesh_site"] = site,
            },
        };
        change?.Invoke(token);
        return new JsonWebTokenHandler().CreateToken(token);
    }

    public void Dispose() => listener.Close();

    private async Task AnswerAsync()
    {
        var key = signingKey.Rsa.ExportParameters(includePrivateParameters: false);
        while (listener.IsListening)
        {
            var exchange = await listener.GetContextAsync();
            object document = exchange.Request.RawUrl == "/keys"
                ? new
                {
                    keys = new[]
                    {
                        new
                        {
                            kty = "RSA",
                            kid = "one",
                            n = Base64UrlEncoder.Encode(key.Modulus),
                            e = Base64UrlEncoder.Encode(key.Exponent),
                        },
                    },
                }
                : new { issuer = Address, jwks_uri = $"{Address}/keys" };
            exchange.Response.Close(JsonSerializer.SerializeToUtf8Bytes(document), willBlock: true);
        }
    }
}

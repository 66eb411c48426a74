using System.Collections.Specialized;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Web;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace CardioMesh.Testing;

/// <summary>A simulated OIDC provider on loopback: discovery, its signing key, and the code flow with PKCE.</summary>
public sealed class IdentityProvider : IDisposable
{
    private readonly HttpListener listener = new();
    private readonly RsaSecurityKey signingKey = new(RSA.Create(2048)) { KeyId = "one" };
    private NameValueCollection asked = [];

    public IdentityProvider()
    {
        listener.Prefixes.Add($"{Address}/");
        listener.Start();
        _ = Task.Run(AnswerAsync);
    }

    /// <summary>By another name than a test's server, so that a browser takes the two for different sites.</summary>
    public string Address { get; } = $"http://localhost:{FreePort.Next()}";

    /// <summary>Changes the access token that a sign-in gives.</summary>
    public Action<SecurityTokenDescriptor>? ChangeAccess { get; set; }

    public int RenewalCount { get; private set; }

    /// <summary>A valid token of a site's coordinator, unless <paramref name="change"/> spoils it.</summary>
    public string Token(string site, Action<SecurityTokenDescriptor>? change = null)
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
        while (listener.IsListening)
        {
            var exchange = await listener.GetContextAsync();
            using var body = new StreamReader(exchange.Request.InputStream);
            var answer = exchange.Request.Url!.AbsolutePath switch
            {
                "/authorize" => LoginPage(asked = exchange.Request.QueryString),
                "/token" => JsonSerializer.Serialize(Tokens(HttpUtility.ParseQueryString(await body.ReadToEndAsync()))),
                "/keys" => JsonSerializer.Serialize(Keys()),
                _ => JsonSerializer.Serialize(new
                {
                    issuer = Address,
                    jwks_uri = $"{Address}/keys",
                    authorization_endpoint = $"{Address}/authorize",
                    token_endpoint = $"{Address}/token",
                }),
            };
            exchange.Response.ContentType = answer.StartsWith('{') ? "application/json" : "text/html";
            exchange.Response.Close(Encoding.UTF8.GetBytes(answer), willBlock: true);
        }
    }

    private static string LoginPage(NameValueCollection query) => $"""
        <a href="{query["redirect_uri"]}?code=granted&state={query["state"]}">Allow</a>
        <a href="{query["redirect_uri"]}?error=access_denied&state={query["state"]}">Deny</a>
        """;

    private object Keys()
    {
        var key = signingKey.Rsa.ExportParameters(includePrivateParameters: false);
        var (n, e) = (Base64UrlEncoder.Encode(key.Modulus), Base64UrlEncoder.Encode(key.Exponent));
        return new { keys = new[] { new { kty = "RSA", kid = "one", n, e } } };
    }

    private object Tokens(NameValueCollection form)
    {
        if (form["refresh_token"] is "again")
        {
            RenewalCount++;
            return new { token_type = "Bearer", access_token = Token("north") };
        }

        var challenge = Base64UrlEncoder.Encode(SHA256.HashData(Encoding.ASCII.GetBytes(form["code_verifier"] ?? "")));
        return challenge != asked["code_challenge"] || form["code"] is not "granted"
            ? new { error = "invalid_grant" }
            : new
            {
                token_type = "Bearer",
                access_token = Token("north", ChangeAccess),
                refresh_token = "again",
                id_token = Token(
                    "north", token => (token.Audience, token.Claims["nonce"]) = (form["client_id"], asked["nonce"])),
            };
    }
}

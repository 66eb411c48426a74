using System.Security.Cryptography;
using System.Text;

namespace CardioMesh.Access;

/// <summary>Keys' secrets. They are 256 random bits, so a fast hash is as safe as a slow one.</summary>
public static class Secrets
{
    internal const string Prefix = "cmk_";

    public static string New() => Prefix + RandomNumberGenerator.GetHexString(64, lowercase: true);

    public static byte[] Hash(string secret) => SHA256.HashData(Encoding.UTF8.GetBytes(secret));

    /// <summary>Takes as long whichever character differs.</summary>
    public static bool Match(string? given, string? expected) =>
        given is not null && expected is not null
            && CryptographicOperations.FixedTimeEquals(Hash(given), Hash(expected));
}

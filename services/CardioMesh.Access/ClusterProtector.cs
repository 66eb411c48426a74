using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.DataProtection;

namespace CardioMesh.Access;

/// <summary>
/// Seals the state of a sign-in with a key that follows from the cluster's, so that any gateway can finish what another
/// began. The framework's own key ring would need a folder that they all share.
/// </summary>
internal sealed class ClusterProtector(byte[] key) : IDataProtector
{
    private const int NonceLength = 12, TagLength = 16, HeaderLength = NonceLength + TagLength;

    public IDataProtector CreateProtector(string purpose) =>
        new ClusterProtector(HKDF.DeriveKey(HashAlgorithmName.SHA256, key, 32, info: Encoding.UTF8.GetBytes(purpose)));

    public byte[] Protect(byte[] plaintext)
    {
        var box = new byte[HeaderLength + plaintext.Length].AsSpan();
        RandomNumberGenerator.Fill(box[..NonceLength]);
        using var cipher = new AesGcm(key, TagLength);
        cipher.Encrypt(box[..NonceLength], plaintext, box[HeaderLength..], box[NonceLength..HeaderLength]);
        return box.ToArray();
    }

    public byte[] Unprotect(byte[] protectedData)
    {
        var box = protectedData.Length >= HeaderLength ? protectedData.AsSpan() : throw new CryptographicException();
        var plaintext = new byte[box.Length - HeaderLength];
        using var cipher = new AesGcm(key, TagLength);
        cipher.Decrypt(box[..NonceLength], box[HeaderLength..], box[NonceLength..HeaderLength], plaintext);
        return plaintext;
    }
}

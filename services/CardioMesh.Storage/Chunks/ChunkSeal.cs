using System.Globalization;
using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;

namespace CardioMesh.Storage.Chunks;

/// <summary>
/// A chunk's part as it is stored: a version, a checksum, and the part compressed by Brotli. The checksum covers what
/// the part is filed under too, so that neither a changed byte nor a changed key can be misread.
/// </summary>
internal static class ChunkSeal
{
    public const byte Version = 1;

    private const int ChecksumLength = 8, HeaderLength = 1 + ChecksumLength;

    // Higher qualities take several times as long, and save little on numbers that are already differenced.
    private const int Quality = 4, Window = 18;

    public static byte[] Seal(BatchRun run, string part, ReadOnlySpan<byte> contents)
    {
        var body = new byte[HeaderLength + BrotliEncoder.GetMaxCompressedLength(contents.Length)];
        if (!BrotliEncoder.TryCompress(contents, body.AsSpan(HeaderLength), out var length, Quality, Window))
        {
            throw new InvalidOperationException("Brotli needed more than its stated maximum.");
        }

        body[0] = Version;
        Checksum(run, part, body.AsSpan(HeaderLength, length)).CopyTo(body.AsSpan(1));
        return body[..(HeaderLength + length)];
    }

    public static bool IsWhole(BatchRun run, string part, byte[] body) =>
        body is [Version, ..] && body.Length >= HeaderLength
        && Checksum(run, part, body.AsSpan(HeaderLength)).SequenceEqual(body.AsSpan(1, ChecksumLength));

    /// <exception cref="InvalidDataException">It is damaged.</exception>
    public static byte[] Open(BatchRun run, string part, byte[] body)
    {
        if (!IsWhole(run, part, body))
        {
            throw new InvalidDataException(
                $"{(part is Chunk.Frame ? "its frame" : $"its channel '{part}'")} does not match its checksum");
        }

        using var packed = new MemoryStream(body, HeaderLength, body.Length - HeaderLength);
        using var brotli = new BrotliStream(packed, CompressionMode.Decompress);
        using var contents = new MemoryStream();
        brotli.CopyTo(contents);
        return contents.ToArray();
    }

    private static ReadOnlySpan<byte> Checksum(BatchRun run, string part, ReadOnlySpan<byte> compressed)
    {
        // Adding 0 turns -0 into 0, as a database may.
        var (start, end) = (BitConverter.DoubleToInt64Bits(run.Start + 0), BitConverter.DoubleToInt64Bits(run.End + 0));
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(Encoding.UTF8.GetBytes(
            string.Create(CultureInfo.InvariantCulture, $"{run.First} {run.Last} {start} {end} {part}\n")));
        hash.AppendData(compressed);
        return hash.GetHashAndReset().AsSpan(0, ChecksumLength);
    }
}

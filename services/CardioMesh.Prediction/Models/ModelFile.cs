using System.Buffers.Binary;
using System.Security.Cryptography;
using CardioMesh.Core;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Prediction.Models;

/// <summary>
/// Eight bytes of signature, the format's version (32 bits, little-endian), the SHA-256 of the body, and the body: a
/// <see cref="Vo2Model"/>. It holds numbers and text, and nothing that runs.
/// </summary>
public static class ModelFile
{
    /// <summary>Room for the largest model that training makes, and small enough for any request.</summary>
    public const int MaxBytes = 3 << 20;

    /// <summary>
    /// Format 2 adds the personal level and backward lags, which a reader of format 1 would pass over.
    /// </summary>
    private const int Version = 2;

    private const int ChecksumAt = 12;
    private const int BodyAt = ChecksumAt + SHA256.HashSizeInBytes;

    private static ReadOnlySpan<byte> Signature => "CMVO2\0\r\n"u8;

    /// <summary>No more of a file than a model could be.</summary>
    public static ByteString ReadBytes(string path)
    {
        using var file = path is "" ? throw Foreign() : File.OpenRead(path);
        var bytes = new byte[MaxBytes + 1];
        var length = file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        return length is > 0 and <= MaxBytes ? ByteString.CopyFrom(bytes, 0, length) : throw Foreign();
    }

    internal static ByteString Write(Vo2Model model)
    {
        var file = new byte[BodyAt + model.CalculateSize()];
        Signature.CopyTo(file);
        var isFirstFormat = model.Level is null && model.Card?.Filter?.BackwardTimeConstants.Count is not > 0;
        BinaryPrimitives.WriteInt32LittleEndian(file.AsSpan(Signature.Length), isFirstFormat ? 1 : Version);
        model.WriteTo(file.AsSpan(BodyAt));
        SHA256.HashData(file.AsSpan(BodyAt), file.AsSpan(ChecksumAt));
        return ByteString.CopyFrom(file);
    }

    internal static (Vo2Model Model, string Checksum) Read(ReadOnlySpan<byte> file)
    {
        if (file.Length is < BodyAt or > MaxBytes || !file.StartsWith(Signature))
        {
            throw Foreign();
        }

        if (BinaryPrimitives.ReadInt32LittleEndian(file[Signature.Length..]) is var version and (< 1 or > Version))
        {
            throw RefusalException.BadData(
                "BAD_MODEL",
                $"The model file has format {version}, and this release reads up to {Version}. Use a newer release.");
        }

        var checksum = file[ChecksumAt..BodyAt];
        if (!checksum.SequenceEqual(SHA256.HashData(file[BodyAt..])))
        {
            throw Damaged("its checksum does not match");
        }

        var model = Parse(file[BodyAt..]);
        return ModelCheck.FaultOf(model) is { } fault
            ? throw Damaged(fault)
            : (model, Convert.ToHexStringLower(checksum));
    }

    public static RefusalException Foreign() =>
        RefusalException.BadData("BAD_MODEL", "This is not a CardioMesh model file. Give one that `vo2 train` wrote.");

    private static Vo2Model Parse(ReadOnlySpan<byte> body)
    {
        try
        {
            return Vo2Model.Parser.ParseFrom(body);
        }
        catch (InvalidProtocolBufferException)
        {
            throw Damaged("its body cannot be read");
        }
    }

    private static RefusalException Damaged(string how) =>
        RefusalException.BadData("BAD_MODEL", $"The model file is damaged: {how}. Copy it again, or train it anew.");
}

using System.Runtime.InteropServices;
using System.Security.Cryptography;
using CardioMesh.Core.Signals;

namespace CardioMesh.Core.Analyses;

/// <summary>Names an analysis's input by its samples alone, so that a file and its streamed copy hash alike.</summary>
public static class InputHash
{
    /// <summary>SHA-256 over each series' count (64 bits), times and values (doubles), all little-endian.</summary>
    public static string Of(params IEnumerable<Series> inputs)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var series in inputs)
        {
            hash.AppendData(BitConverter.GetBytes((long)series.Count));
            hash.AppendData(MemoryMarshal.AsBytes(series.Times.AsSpan()));
            hash.AppendData(MemoryMarshal.AsBytes(series.Values.AsSpan()));
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}

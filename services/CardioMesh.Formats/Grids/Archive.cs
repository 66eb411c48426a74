using System.IO.Compression;
using CardioMesh.Core;

namespace CardioMesh.Formats.Grids;

/// <summary>A zip archive that is within the size limit once unpacked.</summary>
internal static class Archive
{
    public static bool Recognises(ReadOnlySpan<byte> head) => head is [(byte)'P', (byte)'K', 3, 4, ..];

    public static T Read<T>(InputFile file, Limits limits, Func<ZipArchive, T> read)
    {
        var kind = "zip archive or workbook";
        try
        {
            using var zip = new ZipArchive(file.Rewind(), ZipArchiveMode.Read, leaveOpen: true);
            kind = IsWorkbook(zip) ? "workbook" : "zip archive";

            // ZipArchive stops each entry at its declared length, so a false length gains nothing.
            var bytes = zip.Entries.Sum(entry => (double)(ulong)entry.Length);
            Unreadable.CheckSize($"The {kind} unpacks to", bytes, limits);
            return read(zip);
        }
        catch (Exception damage) when (damage is InvalidDataException or IOException or NotSupportedException)
        {
            throw Unreadable.Damaged(kind, Unreadable.Excerpt(damage.Message, 80).TrimEnd('.'));
        }
    }

    public static bool IsWorkbook(ZipArchive zip) =>
        zip.Entries.Any(entry => entry.Name.StartsWith("workbook.", StringComparison.OrdinalIgnoreCase));
}

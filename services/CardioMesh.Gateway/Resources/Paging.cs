using System.Buffers.Text;
using System.Globalization;
using System.Text;
using CardioMesh.Core;

namespace CardioMesh.Gateway.Resources;

/// <summary>
/// Page sizes and tokens. A token holds the last key returned, so a list that grows meanwhile skips nothing.
/// </summary>
internal static class Paging
{
    private const int DefaultSize = 100;
    private const int MaxSize = 1000;

    public static int Size(int requested) => requested switch
    {
        < 0 => throw RefusalException.BadOption(
            "page_size", "The page size is negative. Give 1 to 1,000, or leave it out."),
        0 => DefaultSize,
        _ => Math.Min(requested, MaxSize),
    };

    /// <param name="read">Reads up to a count of items after a name.</param>
    public static async Task<(IEnumerable<T> Items, string NextToken)> ByNameAsync<T>(
        int pageSize, string pageToken, Func<string, int, Task<IReadOnlyList<T>>> read, Func<T, string> nameOf)
    {
        var size = Size(pageSize);
        var items = await read(KeyOf(pageToken, "page_token"), size + 1);
        return (items.Take(size), items.Count > size ? TokenOf(nameOf(items[size - 1])) : "");
    }

    /// <param name="read">Reads up to a count of items after a position.</param>
    public static async Task<(IEnumerable<T> Items, string NextToken)> ByPositionAsync<T>(
        int pageSize, string pageToken, Func<long, int, Task<List<T>>> read, Func<T, long> positionOf)
    {
        var size = Size(pageSize);
        var items = await read(PositionOf(pageToken, "page_token"), size + 1);
        return (items.Take(size), items.Count > size ? TokenOf(positionOf(items[size - 1])) : "");
    }

    public static string TokenOf(long position) => TokenOf(position.ToString(CultureInfo.InvariantCulture));

    /// <summary>0 for an empty token.</summary>
    public static long PositionOf(string token, string field)
    {
        var key = token is "" ? "0" : KeyOf(token, field);
        return long.TryParse(key, NumberStyles.None, CultureInfo.InvariantCulture, out var position)
            ? position
            : throw BadToken(field);
    }

    private static string TokenOf(string key) => Base64Url.EncodeToString(Encoding.ASCII.GetBytes(key));

    private static string KeyOf(string token, string field)
    {
        var key = Base64Url.IsValid(token) ? Base64Url.DecodeFromChars(token) : throw BadToken(field);
        return key.ContainsAnyExceptInRange((byte)'!', (byte)'~')
            ? throw BadToken(field)
            : Encoding.ASCII.GetString(key);
    }

    private static RefusalException BadToken(string field) =>
        RefusalException.BadOption(
            field, $"The {field} is not one that this call gave out. Pass it on unchanged, or leave it out.");
}

using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace CardioMesh.EndToEnd.Tests.ReleasedInterface;

/// <summary>What a release gave its callers, which every later one must still give. It may give more.</summary>
internal static class Snapshot
{
    public static readonly string Folder = Repository.PathOf("tests/compatibility/interface");

    private const string IncludesKey = "$includes";
    private const int Width = 116;

    // Vector width and fused multiply-add change the last digits, and a search on a flat optimum makes that 2e-5.
    private const double RelativeTolerance = 1e-4;
    private const double AbsoluteTolerance = 1e-9;

    private static readonly JsonSerializerOptions Readable =
        new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>A list that may gain items anywhere, but must keep those that it has, in their order.</summary>
    public static JsonObject Includes(IEnumerable<string> items) =>
        new() { [IncludesKey] = new JsonArray([.. items.Select(item => JsonValue.Create(item))]) };

    /// <param name="name">The snapshot's path in <see cref="Folder"/>, without its extension.</param>
    public static void AssertKept(string name, JsonObject current)
    {
        var path = Path.Combine(Folder, $"{name}.json");
        if (Environment.GetEnvironmentVariable("REWRITE_SNAPSHOTS") == "1")
        {
            File.WriteAllText(path, $"{Format(current, "")}\n");
        }

        var differences = Differences(JsonNode.Parse(File.ReadAllText(path)), current, name).ToList();
        Assert.True(
            differences.Count == 0,
            $"{differences.Count} released things changed:\n{string.Join('\n', differences.Take(40))}");
    }

    /// <summary>A line for each released thing that is gone or has changed.</summary>
    public static IEnumerable<string> Differences(JsonNode released, JsonNode current, string path) =>
        (released, current) switch
        {
            (JsonObject then, JsonObject now) when then[IncludesKey] is JsonArray items =>
                Missing(items, now[IncludesKey]?.AsArray() ?? []).Select(item => $"{path}: {item} is gone or moved"),
            (JsonObject then, JsonObject now) => then.SelectMany(field => now.ContainsKey(field.Key)
                ? Differences(field.Value, now[field.Key], $"{path} > {field.Key}")
                : [$"{path} > {field.Key} is gone"]),
            (JsonArray then, JsonArray now) when then.Count == now.Count =>
                then.SelectMany((item, index) => Differences(item, now[index], $"{path}[{index}]")),
            _ when JsonNode.DeepEquals(released, current) || AreClose(released, current) => [],
            _ => [$"{path} was {released?.ToJsonString(Readable)} and is {current?.ToJsonString(Readable)}"],
        };

    public static double? NumberIn(JsonNode node) =>
        node?.GetValueKind() == JsonValueKind.Number ? node.Deserialize<double>() : null;

    private static bool AreClose(JsonNode released, JsonNode current) =>
        NumberIn(released) is { } then && NumberIn(current) is { } now
        && Math.Abs(now - then) <= AbsoluteTolerance + RelativeTolerance * Math.Abs(then);

    private static IEnumerable<string> Missing(JsonArray released, JsonArray current)
    {
        var (items, next) = (current.Select(item => (string)item).ToList(), 0);
        foreach (var item in released.Select(item => (string)item))
        {
            if (items.IndexOf(item, next) is var found and >= 0)
            {
                next = found + 1;
            }
            else
            {
                yield return $"'{item}'";
            }
        }
    }

    /// <summary>Fills each line, which keeps the files short and a change in them easy to find.</summary>
    private static string Format(JsonNode node, string indent, int keyLength = 0)
    {
        var whole = node?.ToJsonString(Readable) ?? "null";
        if (node is not (JsonObject or JsonArray) || indent.Length + keyLength + whole.Length <= Width)
        {
            return whole;
        }

        var inner = $"{indent} ";
        var parts = node is JsonObject fields
            ? fields.Select(field =>
                $"{JsonSerializer.Serialize(field.Key, Readable)}:{Format(field.Value, inner, field.Key.Length + 3)}")
            : node.AsArray().Select(item => Format(item, inner));
        var lines = new List<string>();
        foreach (var part in parts)
        {
            if (lines.Count > 0 && !part.Contains('\n') && lines[^1].Length + part.Length < Width)
            {
                lines[^1] += $",{part}";
            }
            else
            {
                lines.Add(inner + part);
            }
        }

        return $"{whole[0]}\n{string.Join(",\n", lines)}{whole[^1]}";
    }
}

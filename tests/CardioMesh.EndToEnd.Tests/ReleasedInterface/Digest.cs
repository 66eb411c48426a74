using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.VisualBasic.FileIO;

namespace CardioMesh.EndToEnd.Tests.ReleasedInterface;

/// <summary>Reduces an output to what is promised: no wording, times or random ids, and long lists in short.</summary>
internal static partial class Digest
{
    private const int LongestList = 12;
    private const string Mask = "*";

    // Wording, random text, and what follows from the last bit of a computed number.
    private static readonly string[] Masked =
    [
        "error", "message", "detail", "secret", "resumeToken", "state", "checksum", "modelChecksum", "baseChecksum",
        "planEtag",
    ];

    public static JsonNode OfJson(JsonNode node, string key = "") => node switch
    {
        JsonArray warnings when key == "warnings" => Snapshot.Includes(warnings.Select(_ => Mask)),
        JsonArray notices when key == "notices" => Snapshot.Includes(notices.Select(notice => $"{notice["code"]}")),
        JsonArray fields when key == "fields" && fields.All(field => field is JsonObject) =>
            new JsonObject(fields.Select(field => KeyValuePair.Create($"{field["path"]}", OfJson(field)))),

        // A release may log more kinds of act, but each kind that was logged stays.
        JsonArray entries when key == "auditEntries" => new JsonObject(
            entries.DistinctBy(entry => $"{entry["action"]}")
                .Select(entry => KeyValuePair.Create($"{entry["action"]}", OfJson(entry)))),

        // The last bit of a fitted delay decides how many points its curve has.
        JsonObject curve when key == "curve" => Snapshot.Includes(curve.Select(field => field.Key)),
        JsonArray curves when key == "partialCurves" => new JsonArray([.. curves.Select(one => OfJson(one, "curve"))]),
        JsonArray items => OfList([.. items]),
        JsonObject fields => new JsonObject(
            fields.Select(field => KeyValuePair.Create(field.Key, OfJson(field.Value, field.Key)))),
        _ when Masked.Contains(key) && Snapshot.NumberIn(node) is null => Mask,
        _ when Snapshot.NumberIn(node) is { } number => Rounded(number),
        JsonValue value when value.TryGetValue(out string text) => Changeable().Replace(text, Mask),
        _ => node?.DeepClone(),
    };

    /// <param name="withValues">False for a table of a study, whose rows repeat what other snapshots hold.</param>
    public static JsonObject OfTable(string text, char separator, bool withValues)
    {
        using var parser = new TextFieldParser(new StringReader(text)) { Delimiters = [$"{separator}"] };
        var (header, rows) = (parser.ReadFields(), new List<string[]>());
        while (parser.ReadFields() is { } row)
        {
            rows.Add(row);
        }

        var table = new JsonObject { ["columns"] = Snapshot.Includes(header) };
        if (Array.IndexOf(header, "quantity") is var quantity and >= 0 && header.Contains("analysis"))
        {
            // A long table of results gains rows when a result gains fields, so its rows are known by name.
            var (analysis, value) = (Array.IndexOf(header, "analysis"), Array.IndexOf(header, "value"));
            table["quantities"] = new JsonObject(
                rows.DistinctBy(row => (row[analysis], row[quantity])).Select(row =>
                    KeyValuePair.Create($"{row[analysis]} {row[quantity]}", OfJson(Cell(row[value])))));
        }
        else if (withValues)
        {
            table["values"] = new JsonObject(
                from column in header.Index()
                where !column.Item.Contains("warning") && !Masked.Contains(column.Item)
                select KeyValuePair.Create(column.Item, OfList([.. rows.Select(row => Cell(row[column.Index]))])));
        }

        return table;
    }

    private static JsonNode Cell(string text) =>
        double.TryParse(text, out var number) && double.IsFinite(number) ? number : text;

    private static JsonNode OfList(JsonNode[] items)
    {
        if (items.Length <= LongestList)
        {
            return new JsonArray([.. items.Select(item => OfJson(item))]);
        }

        var summary = new JsonObject
        {
            ["count"] = items.Length,
            ["firstMiddleLast"] = OfList([items[0], items[items.Length / 2], items[^1]]),
        };
        if (items.Select(Snapshot.NumberIn).OfType<double>().ToList() is { Count: > 0 } numbers)
        {
            // Weighted by position, so that order counts. Magnitudes, so that nothing cancels.
            summary["weighted"] = Rounded(numbers.Select((number, index) => (index + 1) * Math.Abs(number)).Average());
        }

        return summary;
    }

    private static double Rounded(double number) => double.Parse($"{number:G9}", provider: null);

    // A time of day, or the id that the server gave a key, an operation, a result or a correction.
    [GeneratedRegex(@"\d{4}-\d\d-\d\dT[\d:.]+Z|(?<=(apiKeys|operations|results|corrections)/)[\w-]+")]
    private static partial Regex Changeable();
}

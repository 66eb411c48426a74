using CardioMesh.Core;
using CardioMesh.Core.Results;

namespace CardioMesh.Formats.Channels;

/// <summary>Gives every column a channel name of its own.</summary>
internal static class ChannelNaming
{
    /// <returns>The meanings, in the order of the columns.</returns>
    public static List<ColumnMeaning> Assign(RawRecording recording, IReadOnlyList<ColumnMap> maps)
    {
        var mapped = maps.Where(map => map.Channel is not (ColumnMap.Time or ColumnMap.Marker))
            .Select(map => ColumnMeaning.Of(Find(map, recording), map))
            .ToList();
        var described = recording.Device?.Maps.Select(ColumnMap.Parse).ToList() ?? [];
        var others = recording.Columns
            .Where(column => !mapped.Exists(meaning => ReferenceEquals(meaning.Column, column)))
            .SelectMany(column => ColumnMeaning.AsDescribed(column, described) is { } meaning
                ? [meaning]
                : MeaningsOf(column, recording.Warnings));

        var named = new Dictionary<(string Source, string Channel), ColumnMeaning>();
        foreach (var wanted in mapped.Concat(others).OrderBy(meaning => meaning.Precedence))
        {
            var source = wanted.Column.Label.Source;
            var rival = wanted.IsStandard ? named.GetValueOrDefault((source, wanted.Channel)) : null;
            if (rival is not null && Synonyms.WasCustom(wanted.Channel) && HasOwnName(wanted, described))
            {
                continue;
            }

            var meaning = rival is null ? wanted : ColumnMeaning.Custom(wanted.Column);
            var stem = meaning.Channel == $"{wanted.Channel}_raw" ? wanted.Channel : meaning.Channel;
            meaning = meaning with { Channel = stem };
            for (var copy = 2; !named.TryAdd((source, meaning.Channel), meaning); copy++)
            {
                meaning = meaning with { Channel = $"{stem}_{copy}" };
            }

            if (rival is { IsMapped: false } && !wanted.IsStpdVentilation && wanted.Column.Values.Typical() is not null)
            {
                recording.Warnings.Note(
                    "AMBIGUOUS_COLUMN",
                    $"Columns '{rival.Column.Label.Text}' and '{wanted.Column.Label.Text}' could both be "
                    + $"{wanted.Channel}. The latter is kept as {meaning.Channel}; "
                    + $"to use it, add --map {wanted.Channel}={wanted.Column.Number}.");
            }
        }

        return [.. named.Values.OrderBy(meaning => meaning.Column.Number)];
    }

    private static IEnumerable<ColumnMeaning> MeaningsOf(RawColumn column, Notices warnings)
    {
        var meaning = ColumnMeaning.Of(column, warnings);
        return Synonyms.WasCustom(meaning.Channel) && HasOwnName(meaning, [])
            ? [ColumnMeaning.Custom(column), meaning]
            : [meaning];
    }

    private static bool HasOwnName(ColumnMeaning meaning, List<ColumnMap> described) =>
        ColumnMeaning.AsDescribed(meaning.Column, described) is null
        && ColumnMeaning.Custom(meaning.Column).Channel != meaning.Channel;

    private static RawColumn Find(ColumnMap map, RawRecording recording)
    {
        var matches = recording.Columns.FindAll(column => map.Selects(column.Label, column.Number));
        if (matches.Count > 1)
        {
            matches = matches.FindAll(column => Units.Factor(column.Label.Unit, map.Channel) is not null) is [_] fitting
                ? fitting
                : throw Unreadable.Ambiguous(
                    $"Several columns are named '{map.Column}'. Give --map the number of one: "
                    + $"{Unreadable.List(matches.Select(column => $"{column.Number} for {column.Label.Text}"))}.");
        }

        return matches.FirstOrDefault() ?? throw RefusalException.BadData(
            "COLUMN_MISSING",
            $"There is no column of numbers named '{map.Column}'. Give --map one of: "
            + $"{Unreadable.List(recording.Columns.Select(column => column.Label.Text))}.");
    }
}

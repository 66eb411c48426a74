using CardioMesh.Core;
using CardioMesh.Formats.Channels;

namespace CardioMesh.Formats.Tables;

/// <summary>Decides from a header which columns are read, and how.</summary>
internal static class ColumnChoice
{
    public static ValueColumn[] Of(TableHeader header, ReadOptions options)
    {
        ValueColumn[] columns =
        [
            .. from column in header.Columns
               let map = options.Maps.FirstOrDefault(map => map.Selects(column.Label, column.Index + 1))
               let kind = map is null ? KindOf(column.Label, header)
                   : map.Channel == ColumnMap.Marker ? ColumnKind.Events : ColumnKind.Values
               where kind is not null
               select new ValueColumn(column.Index, column.Label, kind.Value),
        ];
        options.Limits.CheckChannels(columns.Count(column => column.Kind < ColumnKind.Events));
        return columns;
    }

    /// <summary>
    /// Refuses a map of markers that names no column. Maps of channels are checked with the channels.
    /// </summary>
    public static void CheckMarkerMaps(TableHeader header, ReadOptions options)
    {
        foreach (var map in options.Maps.Where(map => map.Channel == ColumnMap.Marker))
        {
            var all = header.Columns.Concat(header.Row.Labels.Index().Skip(header.NeighbourColumn ?? int.MaxValue));
            if (!all.Any(((int Index, ColumnLabel Label) column) => map.Selects(column.Label, column.Index + 1)))
            {
                throw RefusalException.BadData(
                    "COLUMN_MISSING",
                    $"There is no column named '{map.Column}'. Give --map one of: "
                    + $"{Unreadable.List(header.Columns.Select(column => column.Label.Text))}.");
            }
        }
    }

    private static ColumnKind? KindOf(ColumnLabel label, TableHeader header) =>
        ColumnRoles.IsSubject(label) ? ColumnKind.Subject
        : ColumnRoles.IsIdentity(label) || ColumnRoles.IsDate(label) || SubjectWords.IsAttribute(label) ? null
        : header.IsPlain && label.Text == PlainTable.MarkerHeader ? ColumnKind.ExactEvents
        : ColumnRoles.IsEvent(label) ? ColumnKind.Events
        : ColumnRoles.IsPhase(label) ? ColumnKind.Phases
        : ColumnKind.Values;
}

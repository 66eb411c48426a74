using CardioMesh.Core;
using CardioMesh.Core.Results;
using CardioMesh.Formats.Channels;
using CardioMesh.Formats.Descriptions;

namespace CardioMesh.Formats.Tables;

/// <summary>
/// The tables of a file. The longest time series is the data. Other sheets add their channels, and lists of events
/// their markers.
/// </summary>
internal sealed class FoundTables(char? separator, ReadOptions options)
{
    private readonly List<Table> tables = [];

    public Surroundings Surroundings { get; } = new();

    public Notices Warnings { get; } = [];

    public int Count => tables.Count;

    /// <summary>Rows per second, from the options or from the text above the table.</summary>
    public double? Rate => options.Rate ?? Surroundings.Rate;

    /// <summary>The whole file, where it is a chart recorder's blocks rather than tables.</summary>
    public RawRecording? Chart { get; set; }

    /// <summary>The lines of the longest sheet that has only one column.</summary>
    public string PastedText { get; set; } = "";

    public Table? Data => tables.Where(table => table.Rows > 0).MaxBy(table => (table.HasChannels, table.Rows));

    public void Add(Table table) => tables.Add(table);

    public void Remove(Table? table) => tables.RemoveAll(found => found == table);

    public RawRecording ToRecording()
    {
        var data = Data ?? throw NoTable();
        var recording = TableConversion.ToRecording(data, separator, Rate, options);
        Describe(data.Header, recording);
        recording.Subject = SubjectBlock.Read(Surroundings.RowsAround(data.Header), recording.Warnings);
        recording.StartClock ??= data.Header.TimeColumn < 0 ? Surroundings.StartClock : null;
        recording.Uses |= separator is null ? OptionUses.Sheet : OptionUses.None;
        recording.Warnings.AddRange(Warnings);
        WarnOfTime(data.Header, recording.Warnings);

        var others = tables.FindAll(table => table != data);
        others.FindAll(table => !table.HasChannels).ForEach(events => AddEvents(events, recording));
        others.RemoveAll(table => table is not { HasChannels: true, Rows: > 1 });
        foreach (var sheet in others.Where(table => table.Sheet != data.Sheet).GroupBy(table => table.Sheet).ToList())
        {
            if (sheet.MaxBy(table => table.Rows) is { } device && IsAnotherDevice(device, recording))
            {
                recording.Join(TableConversion.ToRecording(device, separator, Rate, options));
                others.Remove(device);
            }
        }

        if (others.MaxBy(table => table.Rows) is { } next)
        {
            recording.Warnings.Note(
                "TABLE_LEFT_OUT",
                $"The longest table is read ({data.Rows:N0} rows). Another of {next.Rows:N0} rows is left out "
                + $"({next.Layout}, header in row {next.Header.Row.Number}).");
        }

        return recording;
    }

    public RefusalException NoTable()
    {
        if (Surroundings.Rows.FirstOrDefault(IsRowOfTimes) is { } across)
        {
            return Unreadable.NoData(
                $"Time runs along row {across.Number}. Transpose the table, so that each row is a sample.");
        }

        var header = Surroundings.LikeliestHeader();
        if (header is null)
        {
            return Unreadable.NoData(
                "No table with a header was found. If the file has only numbers, name its columns by number, "
                + "as in --map time=1:s --map vo2=2:L/min.");
        }

        var columns = Unreadable.List(header.Cells.Where(cell => cell.Length > 0));
        var map = options.TimeMap;
        var hasTime = header.Labels.Index()
            .Any(column => map?.Selects(column.Item, column.Index + 1) ?? ColumnRoles.TimeRank(column.Item) is 0);
        return Unreadable.NoData(hasTime
            ? $"No row under the header in row {header.Number} has a time that can be read. "
                + $"Check the export; its columns are: {columns}."
            : $"No time column{(map is null ? "" : $" named '{map.Column}'")} was found among: {columns}.\n"
                + "Name it with --map time=COLUMN[:UNIT], or give evenly spaced rows a --row-rate.");
    }

    /// <summary>A sheet that mostly repeats the channels holds their averages, or another test.</summary>
    private static bool IsAnotherDevice(Table table, RawRecording recording)
    {
        var known = recording.Columns.Select(column => NameOf(column.Label)).ToHashSet();
        var own = table.Columns.Where(column => column.IsChannel).Select(column => NameOf(column.Label)).ToList();
        return table.Header.TimeColumn >= 0 && 2 * own.Count(known.Contains) <= own.Count
            && !own.Exists(name => name.StartsWith("vo2", StringComparison.Ordinal) && known.Contains(name));

        static string NameOf(ColumnLabel label) => Synonyms.ChannelOf(label) ?? label.Key;
    }

    private static bool IsRowOfTimes(TextRow row) =>
        row.Cells.Length > 3 && ColumnRoles.TimeRank(row.Labels[0]) == 0 && !row.Cells.Skip(1).Any(TextRow.IsWord);

    private void Describe(TableHeader header, RawRecording recording)
    {
        var names = header.Columns.Select(column => column.Label.Key).Append(header.TimeLabel.Key).ToList();
        if (options.Device is { ColumnSets: [var expected], Version: > 0 } named
            && expected.Headers.ExceptBy(names, name => new ColumnLabel(name, "").Key).FirstOrDefault() is { } absent)
        {
            recording.Warnings.Check(
                "OTHER_DEVICE", $"The files of '{named.Name}' have a column '{absent}', and this one has none.");
        }

        var isPlain = header is { IsPlain: true, Row.Number: 1 };
        recording.Device = options.Device
            ?? (isPlain ? null : BuiltInDevices.Identify(names, Surroundings.Rows.SelectMany(row => row.Cells)));
        recording.Format = recording.Device?.Name ?? (isPlain ? "plain-table" : "table");
    }

    private void WarnOfTime(TableHeader header, Notices warnings)
    {
        switch (header.TimeColumn, options.Rate)
        {
            case ( < 0, null):
                warnings.Note(
                    "TIME_FROM_RATE",
                    $"There is no time column, so the rows are read at the {Rate:G6} Hz that the file states.");
                break;
            case ( >= 0, not null):
                warnings.Check(
                    "OPTION_IGNORED",
                    $"--row-rate is not used, because column '{header.TimeLabel.Text}' gives the times.");
                break;
            case ( >= 0, _) when options.TimeMap is null
                && ColumnRoles.TimeRank(header.TimeLabel) is null
                && !ColumnRoles.MentionsTime(header.TimeLabel):
                warnings.Check(
                    "TIME_GUESSED",
                    $"Column '{header.TimeLabel.Text}' is read as time, going by its unit. "
                    + "If not, add --map time=COLUMN.");
                break;
        }
    }

    private void AddEvents(Table table, RawRecording recording)
    {
        if (!table.Columns.Any(column => column.IsMarkers && column.Labels.Count > 0))
        {
            return;
        }

        var events = TableConversion.ToRecording(table, separator, Rate, options);
        if (events.StartClock is not null && recording.StartClock is null)
        {
            recording.Warnings.Note(
                "EVENTS_LEFT_OUT",
                $"The events under row {table.Header.Row.Number} are left out: they have clock times, "
                + "and the data has none.");
            return;
        }

        var shift = events.StartClock is { } start ? ClockTimes.Since(recording.StartClock!.Value, start) : 0;
        events.Markers.ForEach(marker => recording.Mark(marker.Time + shift, marker.Label));
        recording.Warnings.AddRange(events.Warnings);
        recording.Uses |= events.Uses;
    }
}

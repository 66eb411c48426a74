using CardioMesh.Core.Results;
using CardioMesh.Formats.Tables;
using CardioMesh.V1;

namespace CardioMesh.Formats.Channels;

/// <summary>What every reader delivers: columns under the file's own names and units, with times in seconds.</summary>
internal sealed class RawRecording(string format, string layout)
{
    public string Format { get; set; } = format;

    public string Layout { get; set; } = layout;

    /// <summary>What is known of its maker's columns.</summary>
    public DeviceDescription? Device { get; set; }

    public List<RawColumn> Columns { get; } = [];

    public List<Marker> Markers { get; } = [];

    public SubjectAttributes Subject { get; set; } = new();

    public Notices Warnings { get; } = [];

    public List<string> IgnoredColumns { get; } = [];

    /// <summary>Seconds after midnight at time 0, where the file has clock times.</summary>
    public double? StartClock { get; set; }

    /// <summary>Seconds after 1970 in UTC at time 0, where the file says.</summary>
    public double? UnixStart { get; set; }

    public OptionUses Uses { get; set; }

    /// <summary>Adds a column under the next number.</summary>
    public void Add(ColumnLabel label, SampleBuffer values, TimeAxis times) =>
        Columns.Add(new(label, Columns.Count + 1, values, times));

    /// <summary>Adds another table of the same file, lined up by the time of day where both give it.</summary>
    public void Join(RawRecording other)
    {
        var shift = (StartClock, other.StartClock) is ({ } own, { } its) ? ClockTimes.Since(own, its) : 0;
        if (StartClock.HasValue != other.StartClock.HasValue)
        {
            Warnings.Check(
                "TIME_GUESSED", "Of two tables only one has times of day, so they are taken to start together.");
        }

        var last = Columns.Select(column => column.Number).DefaultIfEmpty().Max();
        var renumbering = other.Columns.Exists(column => column.Number <= last) ? last : 0;
        var axes = other.Columns.Select(column => column.Times).Distinct()
            .ToDictionary(times => times, times => shift == 0 ? times : times.Later(shift));
        Columns.AddRange(other.Columns.Select(
            column => column with { Number = column.Number + renumbering, Times = axes[column.Times] }));
        other.Markers.ForEach(marker => Mark(marker.Time + shift, marker.Label));
        IgnoredColumns.AddRange(other.IgnoredColumns);
        Warnings.AddRange(other.Warnings);
        (Layout, Uses) = (other.Layout == Layout ? Layout : $"{Layout}; {other.Layout}", Uses | other.Uses);
    }

    public void Mark(double time, string label) =>
        Markers.Add(new Marker { Time = time, Label = Spelling.Truncate(label, 1024) });
}

/// <summary>A column of numbers.</summary>
/// <param name="Number">Its place in the file, counted from 1.</param>
internal sealed record RawColumn(ColumnLabel Label, int Number, SampleBuffer Values, TimeAxis Times);

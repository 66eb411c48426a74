using CardioMesh.Core.Results;
using CardioMesh.V1;

namespace CardioMesh.Formats.Channels;

/// <summary>What every reader delivers: columns under the file's own names and units, with times in seconds.</summary>
internal sealed class RawRecording(string format, string layout)
{
    public string Format { get; set; } = format;

    public string Layout { get; } = layout;

    public List<RawColumn> Columns { get; } = [];

    public List<Marker> Markers { get; } = [];

    public SubjectAttributes Subject { get; set; } = new();

    public Notices Warnings { get; } = [];

    public List<string> IgnoredColumns { get; } = [];

    /// <summary>Seconds after midnight at time 0, where the file has clock times.</summary>
    public double? StartClock { get; set; }

    public OptionUses Uses { get; set; }

    public void Mark(double time, string label) =>
        Markers.Add(new Marker { Time = time, Label = Spelling.Truncate(label, 1024) });
}

/// <summary>A column of numbers.</summary>
/// <param name="Number">Its place in the file, counted from 1.</param>
internal sealed record RawColumn(ColumnLabel Label, int Number, SampleBuffer Values, TimeAxis Times);

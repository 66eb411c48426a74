using CardioMesh.Formats.Cells;
using CardioMesh.Formats.Channels;

namespace CardioMesh.Formats.Devices;

/// <summary>
/// One column of a ZAN file, from a line such as <c>P=305,1000.000000,VO2</c>: an id, a divisor and a name.
/// </summary>
/// <param name="Role">The German name of a known column, in whatever language the file is. Otherwise empty.</param>
internal sealed record ZanParameter(string Role, double Divisor, ColumnLabel Label)
{
    // The file states no units. These are what the values are in once divided.
    private static readonly (string Id, string Name, string Unit)[] Known =
    [
        ("340", "Zeit", "s"), ("339", "Last", "W"), ("305", "VO2", "L/min"), ("306", "VCO2", "L/min"),
        ("300", "Vex", "L"), ("301", "tex", "s"), ("311", "Vin", "L"), ("308", "tin", "s"),
        ("310", "HR", "bpm"), ("328", "RRsys", "mmHg"), ("329", "RRdia", "mmHg"),
        ("354", "Geschw.", "km/h"), ("355", "Steig.", "%"), ("356", "Rpm", "rpm"),
    ];

    public SampleBuffer Values { get; } = new();

    public static ZanParameter Parse(string text, int lineNumber)
    {
        var fields = text.Split(',', StringSplitOptions.TrimEntries);

        // The divisor may have a decimal comma, which parts it in two.
        if (fields is not [var id, var scale, .., var name] || !NumberText.TryParse(scale, out var divisor, out _)
            || divisor < 1e-9)
        {
            throw Unreadable.Damaged("ZAN file", $"line {lineNumber} is not P=ID,DIVISOR,NAME");
        }

        var known = Array.Find(Known, entry => Spelling.Key(entry.Name) == Spelling.Key(name));
        known = known == default ? Array.Find(Known, entry => entry.Id == id) : known;
        return known == default
            ? new("", divisor, ColumnLabel.Parse(name))
            : new(known.Name, divisor, new ColumnLabel(known.Name, known.Unit));
    }
}

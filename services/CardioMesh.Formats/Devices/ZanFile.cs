using System.Text.RegularExpressions;
using CardioMesh.Formats.Cells;
using CardioMesh.Formats.Channels;
using CardioMesh.Formats.Grids;
using CardioMesh.Formats.Tables;

namespace CardioMesh.Formats.Devices;

/// <summary>
/// A ZAN cart's raw file: sections of KEY=VALUE lines, with one line of scaled integers for each breath.
/// </summary>
internal sealed partial class ZanFile(ReadOptions options)
{
    private const int MaxPersonLines = 100;

    private readonly RawRecording recording = new("zan", "ZAN raw text");
    private readonly List<ZanParameter> parameters = [];
    private readonly List<TextRow> person = [];
    private readonly RowTally faults = new("line");
    private int breaths;

    public static bool Recognises(TextFile text) =>
        ParameterSection().IsMatch(text.Head) && text.Head.Contains("P=", StringComparison.OrdinalIgnoreCase);

    public static RawRecording Read(TextFile text, ReadOptions options)
    {
        var file = new ZanFile(options);
        using var lines = text.OpenReader();
        var section = "";
        for (var number = 1; lines.ReadLine()?.Trim() is { } line; number++)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            if (line is ['[', .. var name, ']'])
            {
                section = name.ToLowerInvariant();
            }
            else if (line.Split('=', 2, StringSplitOptions.TrimEntries) is [var key, var value])
            {
                file.ReadEntry(section, key.ToLowerInvariant(), value, number);
            }
        }

        return file.ToRecording();
    }

    [GeneratedRegex(@"(^|[\r\n])[ \t]*\[parameter\]", RegexOptions.IgnoreCase)]
    private static partial Regex ParameterSection();

    private void ReadEntry(string section, string key, string value, int line)
    {
        switch (section, key)
        {
            case ("person", _) when person.Count < MaxPersonLines:
                person.Add(new TextRow(line, [key, value, key == "gewicht" ? "kg" : ""], 3));
                break;
            case ("parameter", "p"):
                parameters.Add(ZanParameter.Parse(value, line));
                options.Limits.CheckChannels(parameters.Count - 1);
                break;
            case ("data", ['b', >= '0' and <= '9', ..]):
                ReadBreath(value, line);
                break;
            case ("start", "rest" or "warmup" or "load" or "recovery")
                when NumberText.TryParse(value, out var seconds, out _):
                recording.Mark(seconds, char.ToUpperInvariant(key[0]) + key[1..]);
                break;
        }
    }

    private void ReadBreath(ReadOnlySpan<char> fields, int line)
    {
        // Each row has one leading field that no parameter describes.
        var count = fields.TrimEnd(',').Count(',');
        if (count != parameters.Count)
        {
            throw Unreadable.Damaged("ZAN file", $"line {line} has {count} values for {parameters.Count} parameters");
        }

        var column = -1;
        foreach (var field in fields.TrimEnd(',').Split(','))
        {
            if (column >= 0 && NumberText.TryParse(fields[field].Trim(), out var value, out _))
            {
                parameters[column].Values[breaths] = value / parameters[column].Divisor;
            }
            else if (column >= 0)
            {
                faults.Add(line);
            }

            column++;
        }

        breaths++;
    }

    private RawRecording ToRecording()
    {
        var times = ValuesOf("Zeit") is { Length: > 0 } seconds
            ? new TimeAxis(seconds)
            : throw Unreadable.NoData("The ZAN file has no breaths with a time. Export the test again.");
        times.Check(breaths, row => $"Breath {row + 1}", recording.Warnings);
        foreach (var (index, parameter) in parameters.Index().Where(entry => entry.Item.Role != "Zeit"))
        {
            // The file has a column for every sensor that ZAN sells, filled with zeros where there was none.
            if (parameter.Role.Length > 0 || parameter.Values.Typical() is not null)
            {
                recording.Columns.Add(new RawColumn(parameter.Label, index + 1, parameter.Values, times));
            }
            else
            {
                recording.IgnoredColumns.Add(parameter.Label.Text);
            }
        }

        AddVentilation(times);
        recording.Subject = SubjectBlock.Read(person, recording.Warnings);
        if (faults.Count > 0)
        {
            recording.Warnings.Note(
                "UNREADABLE_VALUES",
                $"A value is not a number in {faults}, and is taken as missing.");
        }

        return recording;
    }

    // The file has each breath's volume and durations, but neither ventilation nor breathing frequency.
    private void AddVentilation(TimeAxis times)
    {
        if (ValuesOf("Vin") is not { } volume || ValuesOf("tin") is not { } breathIn
            || ValuesOf("tex") is not { } breathOut)
        {
            return;
        }

        var (frequency, ventilation) = (new SampleBuffer(), new SampleBuffer());
        for (var row = 0; row < breaths; row++)
        {
            frequency.Add(breathIn[row] + breathOut[row] is > 0 and var seconds ? 60 / seconds : double.NaN);
            ventilation.Add(volume[row] * frequency[row]);
        }

        recording.Columns.Add(new RawColumn(new ColumnLabel("BF", "1/min"), parameters.Count + 1, frequency, times));
        recording.Columns.Add(new RawColumn(new ColumnLabel("VE", "L/min"), parameters.Count + 2, ventilation, times));
    }

    private SampleBuffer? ValuesOf(string role) => parameters.Find(parameter => parameter.Role == role)?.Values;
}

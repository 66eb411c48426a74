using System.Text.RegularExpressions;
using CardioMesh.Formats.Cells;
using CardioMesh.Formats.Channels;

namespace CardioMesh.Formats.Devices;

/// <summary>
/// One signal line of a WFDB header: <c>FILE FORMAT GAIN(BASELINE)/UNIT BITS ZERO FIRST SUM BLOCK NAME</c>.
/// </summary>
/// <param name="Skew">The frames by which the signal's samples lag in the file.</param>
/// <param name="Gain">Integer steps for each unit. Zero where the signal is not calibrated.</param>
internal sealed partial record WfdbSignal(
    string File,
    SampleFormat Format,
    int SamplesPerFrame,
    int Skew,
    int ByteOffset,
    double Gain,
    double Baseline,
    ColumnLabel Label)
{
    /// <summary>The sum of all its integers, modulo 2^16, where the header gives it.</summary>
    public short? Checksum { get; private init; }

    public static bool Resembles(string line) =>
        Fields(line) is [var file, var format, ..] && FileName().IsMatch(file) && FormatField().IsMatch(format);

    public static WfdbSignal Parse(string line, int number)
    {
        var fields = Fields(line);
        var (format, scale) = (FormatField().Match(Field(1)), GainField().Match(fields.ElementAtOrDefault(2) ?? "0"));
        if (!format.Success || !scale.Success
            || !NumberText.TryParse(scale.Groups["gain"].ValueSpan, out var gain, out _)
            || Integer(format, "frame") == 0 || (fields.Length > 4 && !int.TryParse(Field(4), out _)))
        {
            throw Unreadable.Damaged("WFDB header", $"the line of signal {number} cannot be read");
        }

        if ((SampleFormat)Integer(format, "format")!.Value is var kind && !Enum.IsDefined(kind))
        {
            throw Unreadable.Unsupported(
                $"WFDB format {kind} is not supported. Convert the record to format 16 or 212.");
        }

        // A header from elsewhere must not be able to point at other files on the machine.
        if (fields[0].AsSpan().ContainsAny('/', '\\', ':'))
        {
            throw Unreadable.Unsupported(
                $"Signal {number} is in another folder. Put its file beside the header, and name it alone.");
        }

        var unit = gain == 0 ? "counts" : scale.Groups["unit"] is { Length: > 0 } stated ? stated.Value : "mV";
        var baseline = Integer(scale, "baseline") ?? (int.TryParse(Field(4), out var zero) ? zero : 0);
        var label = ColumnLabel.Parse(Field(8).Length > 0 ? Field(8) : $"signal {number}", unit);
        return new(
            fields[0],
            kind,
            Integer(format, "frame") ?? 1,
            Integer(format, "skew") ?? 0,
            Integer(format, "offset") ?? 0,
            gain,
            baseline,
            label)
        {
            Checksum = int.TryParse(Field(6), out var sum) ? (short)sum : null,
        };

        string Field(int index) => fields.ElementAtOrDefault(index) ?? "";
    }

    /// <summary>The lowest integer of each format stands for a missing sample.</summary>
    public double ToPhysical(int sample) =>
        sample == -1 << (SampleReader.BitsOf(Format) - 1) ? double.NaN : (sample - Baseline) / (Gain == 0 ? 1 : Gain);

    private static string[] Fields(string line) => line.Split([' ', '\t'], 9, StringSplitOptions.RemoveEmptyEntries);

    private static int? Integer(Match match, string group) =>
        int.TryParse(match.Groups[group].ValueSpan, out var value) ? value : null;

    [GeneratedRegex(@"\.[A-Za-z][A-Za-z0-9]*$")]
    private static partial Regex FileName();

    [GeneratedRegex(
        @"^(?<format>[0-9]{1,3})(x(?<frame>[0-9]{1,6}))?(:(?<skew>[0-9]{1,9}))?(\+(?<offset>[0-9]{1,9}))?$")]
    private static partial Regex FormatField();

    [GeneratedRegex(@"^(?<gain>[^(/]+)(\((?<baseline>-?[0-9]{1,9})\))?(/(?<unit>.*))?$")]
    private static partial Regex GainField();
}

using System.Text;
using CardioMesh.Core;
using CardioMesh.Formats.Cells;
using CardioMesh.Formats.Channels;
using CardioMesh.Formats.Tables;

namespace CardioMesh.Formats.Devices;

/// <summary>
/// One signal of an EDF file, whose value is <c>(integer - DigitalMinimum) * Step + PhysicalMinimum</c>.
/// </summary>
internal sealed record EdfSignal(
    ColumnLabel Label, int SamplesPerRecord, double PhysicalMinimum, double DigitalMinimum, double Step)
{
    public bool IsAnnotations => Label.Name is "EDF Annotations" or "BDF Annotations";

    /// <summary>Recorders give an input that was not connected an empty range.</summary>
    public bool IsUnused => !IsAnnotations && !(double.IsFinite(Step) && Step != 0);
}

/// <summary>The fixed-width text at the start of an EDF, EDF+ or BDF file.</summary>
internal sealed class EdfHeader
{
    private const int BlockBytes = 256;

    private readonly string text;

    public EdfHeader(InputFile file, Limits limits)
    {
        text = Encoding.Latin1.GetString(file.Head, 0, Math.Min(BlockBytes, file.Head.Length));
        var count = file.Length >= BlockBytes
            ? Count(252, 4, "number of signals")
            : throw Damaged("its header ends early");

        // One of them may hold the annotations.
        limits.CheckChannels(count - 1);
        var length = BlockBytes * (count + 1);
        var bytes = length <= file.Length ? new byte[length] : throw Damaged("its header ends early");
        file.Rewind().ReadExactly(bytes);
        text = Encoding.Latin1.GetString(bytes);
        Signals = [.. Enumerable.Range(0, count).Select(index => SignalAt(index, count))];
        RecordSeconds = Number(244, 8, "record duration");

        var recordBytes = Signals.Sum(signal => (long)signal.SamplesPerRecord) * SampleReader.BitsOf(Format) / 8;
        var present = recordBytes > 0 ? (file.Length - Length) / recordBytes : throw Damaged("it has no samples");

        // A recorder that was not stopped properly leaves -1, or fewer records than it meant to write.
        var stated = Field(236, 8) == "-1" ? present : Count(236, 8, "number of records");
        Records = present > 0 || stated == 0 ? Math.Min(present, stated) : throw Damaged("it has no whole record");
        Shortfall = present < stated ? $"It holds {present:N0} of its {stated:N0} records"
            : Field(236, 8) == "-1" && (file.Length - Length) % recordBytes > 0 ? $"It holds {present:N0} whole records"
            : null;

        // EDF+ lets a record stand for one moment, such as a beat.
        if (RecordSeconds < 1e-9
            && !Array.TrueForAll(Signals, signal => signal.IsAnnotations || (IsPlus && signal.SamplesPerRecord <= 1)))
        {
            throw Damaged("its records have no duration");
        }
    }

    /// <summary>Null for a whole file.</summary>
    public string? Shortfall { get; }

    public EdfSignal[] Signals { get; }

    public long Records { get; }

    public double RecordSeconds { get; }

    public int Length => text.Length;

    public SampleFormat Format => text[0] == '0' ? SampleFormat.Int16 : SampleFormat.Int24;

    public string Variant => (Format == SampleFormat.Int16 ? "EDF" : "BDF") + (IsPlus ? "+" : "");

    private bool IsPlus => Field(192, 44) is [_, 'D', 'F', '+', ..];

    /// <summary>Seconds after midnight.</summary>
    public double? StartClock => TimeText.TimeOfDay(Field(176, 8).Replace('.', ':'));

    /// <summary>EDF+ describes the patient as "CODE SEX BIRTHDATE NAME".</summary>
    public string Sex => IsPlus && Field(8, 80).Split(' ') is [_, var sex, ..] ? SubjectWords.SexOf(sex) : "";

    public static bool Recognises(ReadOnlySpan<byte> head) =>
        head is [0xFF, .. var rest] ? rest.StartsWith("BIOSEMI"u8)
        : head.StartsWith("0       "u8) && !head[..Math.Min(head.Length, BlockBytes)].ContainsAny("\r\n"u8);

    private static RefusalException Damaged(string fault) => Unreadable.Damaged("EDF file", fault);

    // Each field is given for all signals before the next field begins.
    private EdfSignal SignalAt(int index, int count)
    {
        var label = ColumnLabel.Parse(Field(At(0, 16), 16), Field(At(96, 8), 8));
        var (low, high) = (Number(At(104, 8), 8, "physical minimum"), Number(At(112, 8), 8, "physical maximum"));
        var (lowest, highest) = (Number(At(120, 8), 8, "digital minimum"), Number(At(128, 8), 8, "digital maximum"));
        return new(label, Count(At(216, 8), 8, "number of samples"), low, lowest, (high - low) / (highest - lowest));

        int At(int fieldsBefore, int width) => BlockBytes + fieldsBefore * count + index * width;
    }

    private string Field(int start, int width) => text.Substring(start, width).Trim(' ', '\0');

    private double Number(int start, int width, string name) =>
        NumberText.TryParse(Field(start, width), out var value, out _)
            ? value
            : throw Damaged($"its {name} is not a number");

    private int Count(int start, int width, string name) =>
        int.TryParse(Field(start, width), out var value) && value >= 0
            ? value
            : throw Damaged($"its {name} is not a count");
}

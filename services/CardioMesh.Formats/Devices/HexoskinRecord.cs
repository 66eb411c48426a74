using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using CardioMesh.Formats.Cells;
using CardioMesh.Formats.Channels;
using CardioMesh.Formats.Descriptions;

namespace CardioMesh.Formats.Devices;

/// <summary>A Hexoskin shirt's binary download: a folder or a zip with a file of raw counts for each channel.</summary>
internal sealed partial class HexoskinRecord
{
    private const string InfoFile = "info.json";

    private readonly RawRecording recording = new("hexoskin", "a file for each channel")
    {
        Device = BuiltInDevices.Named("hexoskin"),
    };

    private readonly List<Part> parts;
    private readonly ReadOptions options;
    private bool isAstroskin;

    private HexoskinRecord(List<Part> parts, ReadOptions options) => (this.parts, this.options) = (parts, options);

    /// <param name="path">The folder, or one of its files that means nothing without its name.</param>
    /// <returns>Null for any other path.</returns>
    public static RawRecording? InFolder(string path, ReadOptions options)
    {
        var isFolder = Directory.Exists(path);
        if (!isFolder && (options.TimeMap is not null || options.Rate is not null || !IsBareCounts(path)))
        {
            return null;
        }

        var folder = isFolder ? new DirectoryInfo(path) : new FileInfo(path).Directory!;
        var parts = folder.EnumerateFiles().Select(file => new Part(file.Name, file.Length, file.OpenRead)).ToList();
        return !parts.Exists(part => IsBareCounts(Path.Combine(folder.FullName, part.Name))) ? null
            : options.IsGrowing ? throw Unreadable.StillWritten()
            : new HexoskinRecord(parts, options).Read();
    }

    /// <summary>Null where the archive is something else.</summary>
    public static RawRecording? In(ZipArchive zip, ReadOptions options)
    {
        var entries = zip.Entries.Where(entry => !entry.FullName.Split('/').Any(CohortFolder.IsLeftover)).ToList();
        var folders = entries.Where(entry => HexoskinChannel.Of(entry.Name) is not null)
            .Where(entry => !entry.FullName.Contains("ConversionOutput"))
            .Select(entry => entry.FullName[..^entry.Name.Length])
            .Distinct()
            .ToList();
        var parts = entries.Where(entry => folders.Contains(entry.FullName[..^entry.Name.Length]))
            .Select(entry => new Part(entry.Name, entry.Length, entry.Open));
        return folders.Count switch
        {
            0 => null,
            1 => new HexoskinRecord([.. parts], options).Read(),
            _ => throw Unreadable.Ambiguous("The archive holds several Hexoskin records. Unpack it, and give one."),
        };
    }

    /// <summary>Whether the file is named after a channel, and is a WAV file or has no header.</summary>
    public static bool IsBareCounts(string path)
    {
        if (HexoskinChannel.Of(path) is null || !File.Exists(path))
        {
            return false;
        }

        using var reader = new StreamReader(File.Open(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        var head = new char[80];
        return StartOfCounts().IsMatch(head.AsSpan(0, reader.ReadBlock(head)));
    }

    private RawRecording Read()
    {
        var known = parts.FindAll(part => HexoskinChannel.Of(part.Name) is not null);
        Unreadable.CheckSize("The record has", known.Sum(part => (double)part.Length), options.Limits);
        Unreadable.CheckMemory(known.Sum(part => part.IsWave ? part.Length / 2 : 0));
        ReadInfo();
        foreach (var channel in HexoskinChannel.All)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            if (known.Where(part => HexoskinChannel.Of(part.Name) == channel).MaxBy(part => part.IsWave) is { } part)
            {
                var (values, times) = part.IsWave ? ReadWave(part, channel) : ReadText(part, channel);
                Add(channel, values, times);
            }
        }

        recording.IgnoredColumns.AddRange(parts.Except(known).Select(part => part.Name).Order(StringComparer.Ordinal));
        return recording;
    }

    /// <summary>The start is in ticks since 1970: 256 to the second on a Hexoskin, and 1,000 on an Astroskin.</summary>
    private void ReadInfo()
    {
        var info = parts.Find(part => part is { Name: InfoFile, Length: < 1 << 20 });
        if (double.TryParse(Start().Match(Encoding.UTF8.GetString(info?.Bytes() ?? [])).Groups[1].Value, out var ticks))
        {
            isAstroskin = ticks > 1e12;
            recording.UnixStart = ticks / (isAstroskin ? 1000 : 256);
            recording.StartClock = Math.Round(recording.UnixStart.Value % 86_400, 3);
        }
        else if (parts.Find(part => part.IsWave && HexoskinChannel.Of(part.Name) is { IsWaveform: true }) is { } axis)
        {
            isAstroskin = WaveFile.Parse(axis.Name, axis.Bytes()).Rate == 50;
        }
    }

    private void Add(HexoskinChannel channel, SampleBuffer values, TimeAxis times)
    {
        // Columns are compared row by row only where they share their axis.
        var sibling = recording.Columns.FindLast(column => column.Values.Length == values.Length
            && Enumerable.Range(0, values.Length).All(row => column.Times[row] == times[row]));
        if (channel.Name is HexoskinChannel.IntervalFlags && sibling?.Label.Name is not HexoskinChannel.Intervals)
        {
            recording.Warnings.Note("COLUMN_NOT_READ", "The beats' flags have other times, and are not used.");
            return;
        }

        recording.Add(channel.Label, values, sibling?.Times ?? times);
    }

    private (SampleBuffer, TimeAxis) ReadWave(Part part, HexoskinChannel channel)
    {
        var (wave, values) = (WaveFile.Parse(part.Name, part.Bytes()), new SampleBuffer());
        for (var sample = 0; sample < wave.Count; sample++)
        {
            values.Add(Units.Scale(wave.At(sample, channel.IsSigned), ScaleOf(channel)));
        }

        if (wave.IsCutShort)
        {
            recording.Warnings.Check("FILE_CUT_SHORT", $"{part.Name} ends early, after {wave.Count:N0} samples.");
        }

        return (values, channel.IsWaveform ? new(0, wave.Rate) : new(1, 1));
    }

    /// <summary>Rows of seconds and counts. A header's unit, or a fraction, shows that they are scaled.</summary>
    private (SampleBuffer, TimeAxis) ReadText(Part part, HexoskinChannel channel)
    {
        var (times, values, scale) = (new SampleBuffer(), new SampleBuffer(), (double?)null);
        using var reader = new StreamReader(part.Open());
        for (var number = 1; reader.ReadLine() is { } line; number++)
        {
            var cells = line.Split(',', StringSplitOptions.TrimEntries);
            if (cells is [var first, var second, ..]
                && NumberText.TryParse(first, out var time, out _) && NumberText.TryParse(second, out var value, out _))
            {
                times.Add(time);
                values.Add(value);
            }
            else if (number == 1 && cells is [_, var header, ..])
            {
                scale = ScaleFrom(ColumnLabel.Parse(header).Unit, channel);
            }
            else if (cells is not ([""] or [_, "" or "nan"]))
            {
                throw Unreadable.Damaged($"file {part.Name}", $"line {number} is not a time and a value");
            }
        }

        scale ??= Enumerable.Range(0, values.Length).All(row => values[row] % 1 == 0) ? ScaleOf(channel)
            : channel.Name is HexoskinChannel.Intervals ? 1000
            : 1;
        for (var row = 0; row < values.Length; row++)
        {
            values[row] = Units.Scale(values[row], scale.Value);
        }

        var axis = new TimeAxis(times);
        axis.Check(times.Length, row => $"Sample {row + 1} of {part.Name}", recording.Warnings);
        return (values, axis);
    }

    /// <summary>Null where the header's unit says nothing.</summary>
    private static double? ScaleFrom(string unit, HexoskinChannel channel) =>
        channel.Name is HexoskinChannel.Intervals ? Units.Factor(unit, "rr")
        : unit.Equals(channel.Unit, StringComparison.OrdinalIgnoreCase) ? 1
        : null;

    private double ScaleOf(HexoskinChannel channel) => (isAstroskin ? channel.AstroskinScale : null) ?? channel.Scale;

    [GeneratedRegex(@"\A(RIFF|[0-9.]+ ?, ?-?[0-9.]+(\r?\n|\z))")]
    private static partial Regex StartOfCounts();

    [GeneratedRegex(@"""start(?:_timestamp)?""\s*:\s*([0-9]{12,13})\b")]
    private static partial Regex Start();

    private sealed record Part(string Name, long Length, Func<Stream> Open)
    {
        public bool IsWave => Name.EndsWith(".wav", StringComparison.OrdinalIgnoreCase);

        public byte[] Bytes()
        {
            using var stream = Open();
            using var copy = new MemoryStream();
            stream.CopyTo(copy);
            return copy.ToArray();
        }
    }
}

using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Formats;

/// <summary>Describes what was read from a file, so that a user can check it before trusting an analysis.</summary>
public static class FileInspection
{
    private const int MaxListed = 100;

    // A sigh or a missed beat is not a gap.
    private const double GapInSteps = 5;

    public static Inspection Of(string path, FileContents contents) => new()
    {
        File = path,
        Format = contents.Format,
        Layout = contents.Layout,
        StartClock = contents.StartClock?.ToString(@"hh\:mm\:ss\.fff", null) ?? "",
        Channels =
        {
            contents.Signals.Channels.Select(
                signal => Describe(signal, contents.Origins.GetValueOrDefault(signal.QualifiedName()))),
        },
        Markers = { contents.Signals.Markers },
        Subject = contents.Signals.Subject,
        IgnoredColumns = { contents.IgnoredColumns },
        Warnings = { contents.Warnings },
    };

    private static InspectedChannel Describe(Signal signal, ChannelOrigin? origin)
    {
        var count = signal.Values.Count;
        var step = MedianStep(signal);
        var channel = new InspectedChannel
        {
            Name = signal.Name,
            Source = signal.Source,
            Unit = signal.Unit,
            Count = count,
            FirstTime = signal.TimeAt(0),
            LastTime = signal.TimeAt(count - 1),
            Mean = signal.Values.Sum() / count is var mean && double.IsFinite(mean)
                ? mean
                : signal.Values.Sum(value => value / count),
            Minimum = signal.Values.Min(),
            Maximum = signal.Values.Max(),
            Rate = signal.Regular?.Rate ?? (step > 1e-9 ? Math.Round(1 / step, 6) : 0),
            Segments = 1,
            Column = origin?.Column ?? "",
            ColumnUnit = origin?.Unit ?? "",
            UnitGuessed = origin?.UnitIsGuessed ?? false,
        };
        var isEven = true;
        for (var i = 1; i < signal.Times.Count; i++)
        {
            var (from, to) = (signal.Times[i - 1], signal.Times[i]);
            isEven &= Math.Abs(to - from - step) <= 1e-6 * step;
            channel.Segments += to < from ? 1 : 0;
            if (to - from > GapInSteps * step && channel.GapCount++ < MaxListed)
            {
                channel.Gaps.Add(new InspectedGap { StartTime = from, EndTime = to });
            }
        }

        channel.Regular = isEven && channel.Rate > 0;
        return channel;
    }

    private static double MedianStep(Signal signal)
    {
        const int MaxSteps = 100_000;
        var steps = new List<double>();
        for (var i = 1; i < signal.Times.Count; i += 1 + signal.Times.Count / MaxSteps)
        {
            steps.Add(signal.Times[i] - signal.Times[i - 1]);
        }

        steps.RemoveAll(step => step <= 0);
        steps.Sort();
        return steps.Count > 0 ? steps[steps.Count / 2] : 0;
    }
}

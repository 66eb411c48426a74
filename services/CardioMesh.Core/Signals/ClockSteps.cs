using CardioMesh.Core.Results;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Core.Signals;

/// <summary>
/// Tells a reader where a clock stepped back, since sorting by time has interleaved the samples there.
/// </summary>
public static class ClockSteps
{
    public const string Code = "CLOCK_STEP";

    private const int MaxListed = 5;

    /// <param name="isInWindow">Whether a time lies where the analysis looked. Default: all do.</param>
    public static TResponse WarnOfClockSteps<TResponse>(
        this TResponse response, SignalSet? signals, Func<double, bool>? isInWindow = null)
        where TResponse : IMessage
    {
        var sources =
            from signal in signals?.Channels ?? []
            from overlap in Overlaps.Within(signal)
            where isInWindow is null || isInWindow(overlap.Start) || isInWindow(overlap.Start + overlap.Seconds)
            where !overlap.IsRestart
            orderby overlap.Start
            group $"{overlap.Start:0}" by signal.Source;
        var notices = new Notices();
        foreach (var source in sources)
        {
            var times = source.Distinct().ToList();
            var listed = $"{string.Join(", ", times.Take(MaxListed))} s{(times.Count > MaxListed ? " and later" : "")}";
            notices.Check(Code, Text(source.Key, $"at {listed}"));
        }

        if (notices.Count > 0)
        {
            notices.AddTo(response);
        }

        return response;
    }

    public static string Text(string source, string when) =>
        $"The clock{(source is "" ? "" : $" of '{source}'")} steps back {when}. The samples are used in order of time, "
        + "so those on one side of the step are a few seconds off.";
}

using CardioMesh.V1;

namespace CardioMesh.Core.Signals;

/// <summary>The checks at the door, the same for a batch and for an analysis request.</summary>
public static class SignalValidation
{
    /// <summary>About three years. A larger time is almost surely a Unix time or in milliseconds.</summary>
    public const double MaxSeconds = 1e8;

    private const int MaxNameLength = 128;
    private const int MaxLabelLength = 1024;

    public static void Check(Signal signal)
    {
        CheckNameAndUnit(signal);
        CheckTimeAxis(signal);
        for (var i = 0; i < signal.Values.Count; i++)
        {
            if (!double.IsFinite(signal.Values[i]))
            {
                throw RefusalException.BadData(
                    "NOT_FINITE",
                    $"Sample {i + 1} of '{signal.Name}' is {signal.Values[i]}. Leave a missing sample out instead.");
            }

            if (!IsPlausibleTime(signal.TimeAt(i)))
            {
                throw BadTime($"Sample {i + 1} of '{signal.Name}'", signal.TimeAt(i));
            }
        }
    }

    public static void Check(Marker marker)
    {
        if (!IsPlausibleTime(marker.Time))
        {
            throw BadTime("A marker", marker.Time);
        }

        if (marker.Label.Length > MaxLabelLength)
        {
            throw RefusalException.BadData(
                "BAD_MARKER", $"The marker at {marker.Time} s is longer than {MaxLabelLength} characters. Shorten it.");
        }
    }

    public static bool IsPlausibleTime(double seconds) => Math.Abs(seconds) <= MaxSeconds;

    private static void CheckNameAndUnit(Signal signal)
    {
        if (signal.Name.Length is 0 or > MaxNameLength || signal.Unit.Length > MaxNameLength)
        {
            throw RefusalException.BadData(
                "BAD_CHANNEL",
                $"A channel needs a name, and neither name nor unit may pass {MaxNameLength} characters.");
        }

        if (StandardChannels.UnitOf(signal.Name) is { } standard && signal.EffectiveUnit() != standard)
        {
            throw RefusalException.BadData(
                "WRONG_UNIT",
                $"'{signal.Name}' must be in {standard}, not {signal.Unit}. Convert it, or give it another name.");
        }
    }

    private static void CheckTimeAxis(Signal signal)
    {
        var fault = signal.Regular switch
        {
            null when signal.Times.Count != signal.Values.Count =>
                $"has {signal.Values.Count} values and {signal.Times.Count} times",
            not null when signal.Times.Count > 0 => "has both times and a regular rate",
            { Rate: var rate } when !(rate > 0 && double.IsFinite(rate)) => $"has a rate of {rate} Hz",
            _ => null,
        };
        if (fault is not null)
        {
            throw RefusalException.BadData(
                "BAD_TIME_AXIS",
                $"'{signal.Name}' {fault}. Give one time for each value, or a start and a rate above 0.");
        }
    }

    private static RefusalException BadTime(string what, double time) =>
        RefusalException.BadData(
            double.IsFinite(time) ? "ABSURD_TIME" : "NOT_FINITE",
            $"{what} has the time {time}. Times are seconds from the recording's start, within ±{MaxSeconds:N0}.");
}

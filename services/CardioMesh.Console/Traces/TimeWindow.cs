using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Web.Traces;

/// <summary>A stretch of a recording, in seconds on its clock.</summary>
internal readonly record struct TimeWindow(double From, double To)
{
    private const double Shortest = 0.01;

    public double Length => To - From;

    /// <summary>From the first sample to the last. Null before there is one.</summary>
    public static TimeWindow? Of(Recording recording)
    {
        // After a clock jump the latest time is not the last one.
        double[] times =
        [
            .. recording.Sources.SelectMany(source => source.Channels
                .SelectMany(extent => new[] { extent.FirstTime, extent.LastTime })
                .Concat(source.ClockJumps.SelectMany(jump => new[] { jump.FromTime, jump.ToTime }))
                .Select(time => time + source.ClockOffset)),
        ];
        return times.Length > 0 ? Between(times.Min(), times.Max()) : null;
    }

    /// <summary>Never empty or absurd, whatever a link asks for.</summary>
    public static TimeWindow Between(double from, double to)
    {
        const double Furthest = 2 * SignalValidation.MaxSeconds;
        var start = Math.Clamp(from, -Furthest, Furthest);
        return new(start, Math.Clamp(to, start + Shortest, 2 * Furthest));
    }

    public TimeWindow Last(double seconds) => Between(Math.Max(From, To - seconds), To);

    /// <summary>Moved by a share of its length and scaled about its middle, but kept within the whole.</summary>
    public TimeWindow Changed(double shift, double scale, TimeWindow whole)
    {
        var length = Math.Min(scale * Length, whole.Length);
        var from = Math.Max(whole.From, Math.Min(From + (shift + 0.5) * Length - length / 2, whole.To - length));
        return Between(from, from + length);
    }

    public string ToQuery() => $"from={Math.Floor(1000 * From) / 1000}&to={Math.Ceiling(1000 * To) / 1000}";
}

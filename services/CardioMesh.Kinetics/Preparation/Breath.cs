namespace CardioMesh.Kinetics.Preparation;

/// <summary>One raw sample of one repeat: a breath, a beat or a reading.</summary>
/// <param name="Time">Seconds from its repeat's onset.</param>
/// <param name="Repeat">Counted from 0.</param>
/// <param name="Position">Its index in the recording's channel.</param>
internal readonly record struct Breath(double Time, double Value, int Repeat, int Position);

internal static class BreathColumns
{
    public static double[] Times(this Breath[] breaths)
    {
        var times = new double[breaths.Length];
        for (var i = 0; i < times.Length; i++)
        {
            times[i] = breaths[i].Time;
        }

        return times;
    }

    public static double[] Values(this Breath[] breaths) => Array.ConvertAll(breaths, breath => breath.Value);

    /// <summary>The breaths of one repeat are in order as they are.</summary>
    public static Breath[] ByTime(this Breath[] breaths) =>
        breaths is [var first, .., var last] && first.Repeat != last.Repeat ? [.. breaths.OrderBy(
            b => b.Time)] : breaths;

    /// <param name="dropped">Known by their positions.</param>
    public static Breath[] Without(this Breath[] breaths, IEnumerable<Breath> dropped) =>
        dropped.Select(breath => breath.Position).ToHashSet() is { Count: > 0 } positions
            ? [.. breaths.Where(breath => !positions.Contains(breath.Position))]
            : breaths;

    public static int[] Positions(this Breath[] breaths) => Array.ConvertAll(breaths, breath => breath.Position);
}

namespace CardioMesh.Prediction.Features;

/// <summary>Follows the steps in speed, grade and power, and the time since the last one.</summary>
/// <param name="memory">
/// The last step's direction, the seconds since, and each channel's level: <see cref="Size"/>.
/// </param>
internal sealed class WorkSteps(string[] channels, Table table, double rate, Memory<double> memory)
{
    /// <summary>A belt takes some seconds to reach its new speed, which is still one step.</summary>
    private const double RampSeconds = 10;

    /// <summary>The response to a step is long over by then.</summary>
    private const double MaxSeconds = 600;

    private readonly double[] thresholds = Array.ConvertAll(channels, Threshold);

    public double ExerciseTime => Direction > 0 ? Elapsed : 0;

    public double RecoveryTime => Direction < 0 ? Elapsed : 0;

    private ref double Direction => ref memory.Span[0];

    private ref double Elapsed => ref memory.Span[1];

    public static int Size(string[] channels) => 2 + channels.Length;

    public static bool IsWorkRate(string channel) => double.IsFinite(Threshold(channel));

    /// <returns>Whether a new stage begins at this row.</returns>
    public bool Advance(int index)
    {
        var levels = memory.Span[2..];
        var (change, stepped) = (0.0, false);
        for (var channel = 0; channel < levels.Length; channel++)
        {
            var steps = (table.Columns[channel][index] - levels[channel]) / thresholds[channel];
            (change, stepped) = (change + steps, stepped || Math.Abs(steps) >= 1);
        }

        Elapsed = Math.Min(Elapsed + 1 / rate, MaxSeconds);
        var afresh = table.StartsAfresh(index);
        if (!afresh && !stepped)
        {
            return false;
        }

        for (var channel = 0; channel < levels.Length; channel++)
        {
            levels[channel] = table.Columns[channel][index];
        }

        var direction = afresh ? 0 : change < 0 ? -1 : 1;
        if (!afresh && direction == Direction && Elapsed <= RampSeconds)
        {
            return false;
        }

        (Direction, Elapsed) = (direction, 0);
        return true;
    }

    /// <summary>The least change that is a step, in the channel's unit.</summary>
    private static double Threshold(string channel) => FeatureNames.Bare(channel) switch
    {
        "speed" => 0.3,
        "grade" => 0.5,
        "power" => 15,
        _ => double.PositiveInfinity,
    };
}

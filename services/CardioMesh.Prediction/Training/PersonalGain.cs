using CardioMesh.Prediction.Cohorts;
using CardioMesh.V1;

namespace CardioMesh.Prediction.Training;

/// <summary>
/// Personal calibration: one factor on every prediction. It goes only part of the way to what was measured, the
/// further the longer the recording, since some of any error is the day's and not the person's.
/// </summary>
/// <param name="Ratio">Of measured to predicted VO2.</param>
internal readonly record struct PersonalGain(double Gain, double Ratio, double Seconds)
{
    private const double MaxRatio = 2;

    /// <summary>Beyond this, a unit or a sensor is wrong.</summary>
    public bool IsPlausible => Ratio is >= 1 / MaxRatio and <= MaxRatio;

    /// <summary>The measured rows within some seconds of the recording's first row.</summary>
    public static int[] RowsWithin(Observed recording, double seconds) =>
        [.. recording.Scored.TakeWhile(row => recording.TimeAt(row) < recording.TimeAt(0) + seconds)];

    public static PersonalGain Of(Observed recording, double[] predicted, double seconds, Vo2ErrorModel errors)
    {
        var rows = RowsWithin(recording, seconds);
        var ratio = rows.Sum(row => recording.Measured[row]) / Math.Max(rows.Sum(row => predicted[row]), 1e-9);
        var measuredSeconds = rows.Length * recording.SecondsPerRow;
        var weight = measuredSeconds / (measuredSeconds + errors.HalfWeightTime);
        return new(1 + weight * (Math.Clamp(ratio, 1 / MaxRatio, MaxRatio) - 1), ratio, measuredSeconds);
    }
}

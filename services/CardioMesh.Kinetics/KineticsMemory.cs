using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.Kinetics.Models.Piecewise;
using CardioMesh.Kinetics.Preparation;
using CardioMesh.V1;

namespace CardioMesh.Kinetics;

/// <summary>The most that each kinetics procedure holds at once. The bytes are measured peaks, rounded up.</summary>
internal static class KineticsMemory
{
    private const int FixedBytes = 2 << 20;
    private const int BytesPerSample = 32;
    private const int BytesPerBreath = 1100;
    private const int BytesPerBlend = 100, BytesPerWeight = 20;
    private const int BytesPerAveragedPoint = 300, BytesPerAveragedPointOfPhases = 600;
    private const int BytesPerDraw = 100, BytesPerFit = 400, BytesPerSearchedPoint = 6000;
    private const int BytesPerWhipprBreath = 400, BytesPerWhipprSecond = 200;
    private const int BytesPerPlannedBreath = 72;
    private const int BytesPerSearchedSecond = 300, MostSearchedSeconds = 200_000;

    public static void CheckFit(Breath[] breaths, double samples, KineticsOptions options, Limits limits)
    {
        var ofBreaths = BytesPerSample * samples + (double)BytesPerBreath * breaths.Length;
        if (options is { Model: "piecewise", Search: "global" })
        {
            ofBreaths += BytesPerSearchedPoint * Math.Min(breaths.Length, PiecewiseModel.MaxSearchPoints);
        }

        var ofAveraging = Averaging.IsAsked(options) ? OfAveraging(breaths, options) : 0;
        var ofDraws = options.Search is "stochastic" ? OfDraws(breaths.Length, options) : 0;
        limits.CheckAnalysisBytes(
            FixedBytes + ofBreaths + ofAveraging + ofDraws,
            ofDraws > ofBreaths + ofAveraging ? "lower `draws`"
            : ofAveraging > ofBreaths ? "lower `duration` or `moving_average`, or leave out `interpolate`"
            : "lower `duration` or `baseline`, or give fewer samples");
    }

    public static void CheckOnsetSearch(Series channel, double samples, Limits limits) => limits.CheckAnalysisBytes(
        FixedBytes + BytesPerSample * samples
        + BytesPerSearchedSecond * Math.Min(channel.Times[^1] - channel.Times[0], MostSearchedSeconds),
        "give `onsets`, or a shorter record");

    public static void CheckWhippr(double breaths, double seconds, Limits limits) => limits.CheckAnalysisBytes(
        FixedBytes + BytesPerWhipprBreath * breaths + BytesPerWhipprSecond * seconds,
        "lower `duration` or `baseline`, or give fewer samples");

    public static void CheckPlan(double breaths, Limits limits) => limits.CheckAnalysisBytes(
        FixedBytes + BytesPerPlannedBreath * breaths, "lower `duration` or raise `breath_interval`");

    /// <summary>Each point keeps its weights on the breaths, and each further average copies them.</summary>
    private static double OfAveraging(Breath[] breaths, KineticsOptions options)
    {
        var blends = Averaging.CountBlends(breaths, options);
        var weights = Math.Clamp(options.MovingAverage, 1, Math.Max(breaths.Length, 1))
            * (options.Interpolate ? 2 * blends + breaths.Length : blends);
        var copies = 1 + (options.Ensemble ? 1 : 0) + (options.HasBin ? 1 : 0);
        var points = Math.Min(blends, options.Ensemble ? options.Duration : blends);
        points = Math.Min(points, options.HasBin ? options.Duration / options.Bin : points);
        return copies * (BytesPerBlend * blends + BytesPerWeight * weights)
            + points * (options.Model is "mono" ? BytesPerAveragedPoint : BytesPerAveragedPointOfPhases);
    }

    /// <summary>Each different pair of starts keeps its fit, and averaged points are searched a second time.</summary>
    private static double OfDraws(double breaths, KineticsOptions options) =>
        (double)BytesPerDraw * options.Draws
        + BytesPerFit * Math.Min(options.Draws, breaths * breaths / 2)
        + (Averaging.IsAsked(options) ? (double)(BytesPerDraw + BytesPerFit) * options.Draws : 0);
}

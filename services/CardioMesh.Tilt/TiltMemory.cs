using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.Tilt.Experiments;
using CardioMesh.Tilt.Models;

namespace CardioMesh.Tilt;

/// <summary>The most that each tilt analysis holds at once. The bytes are measured peaks, rounded up.</summary>
internal static class TiltMemory
{
    private const int FixedBytes = 4 << 20;
    private const int BytesPerSample = 56;
    private const int BytesPerWindowPoint = 1400, BytesPerTestPoint = 72;
    private const int BytesPerSearchedSecond = 300;

    /// <summary>A simulated value is held in the response, and again when that is encoded.</summary>
    private const int BytesPerSimulatedPoint = 56, BytesPerSimulatedValue = 16;

    /// <summary>A span is tested only where most of it has a beat every 10 s.</summary>
    private const double MostSecondsPerBeat = 20;

    public static void CheckBeats(Series waveform, Limits limits) =>
        limits.CheckAnalysisBytes(FixedBytes + (double)BytesPerSample * waveform.Count, "give a shorter record");

    public static void CheckWindowChoice(Experiment experiment, Series record, Limits limits) =>
        limits.CheckAnalysisBytes(
            OfSamples(experiment)
            + BytesPerSearchedSecond * Math.Min(record.Times[^1] - record.Times[0], WindowChoice.MaxPoints),
            "give `window`, or a shorter record");

    /// <summary>One output is modelled at a time.</summary>
    public static void CheckIdentification(Experiment experiment, Limits limits)
    {
        var beats = experiment.Outputs.Max(output => output.Record.Count);
        var tested = Math.Min(experiment.Test?.Seconds ?? 0, MostSecondsPerBeat * (beats + 1));
        limits.CheckAnalysisBytes(
            OfSamples(experiment)
            + (BytesPerWindowPoint * experiment.Window.Seconds + BytesPerTestPoint * tested) / Sampling.Step,
            "give a shorter `test`, `window` or record");
    }

    public static void CheckSimulation(TimeRange span, int outputs, double samples, Limits limits) =>
        limits.CheckAnalysisBytes(
            FixedBytes + BytesPerSample * samples
            + (BytesPerSimulatedPoint + BytesPerSimulatedValue * outputs) * span.Seconds / Sampling.Step,
            "give shorter inputs, or fewer models");

    private static double OfSamples(Experiment experiment) => FixedBytes
        + BytesPerSample * experiment.Outputs.Sum(output => (double)output.Record.Count)
        + (double)BytesPerSample * experiment.Input.Series.Count;
}

using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Signals;
using CardioMesh.Tilt.Beats;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Tilt;

/// <summary>
/// The beats of a pressure waveform, whole or step by step. Each response depends on its request alone.
/// </summary>
public sealed class BeatsAnalysis(Limits limits)
{
    public const string Name = "beats";

    /// <summary>
    /// Raise it, and <see cref="TiltAnalysis.Version"/>, whenever the same request could give another answer.
    /// </summary>
    public const int Version = 1;

    /// <exception cref="RefusalException">The channel is missing, or is not a pressure waveform.</exception>
    public DetectBeatsResponse Detect(SignalSet? signals, BeatsOptions options, CancellationToken cancellation)
    {
        var waveform = signals.Require(options.Channel, limits);
        var beats = Waveform.Beats(waveform, limits, cancellation);
        return new DetectBeatsResponse
        {
            Beats = { beats },
            Warnings = { beats.Count == 0 ? [Waveform.WhyNoBeats(waveform)] : QualityWarnings(beats) },
            Options = options,
            Provenance = new() { Algorithm = Name, AlgorithmVersion = Version, InputHash = InputHash.Of(waveform) },
        };
    }

    /// <exception cref="RefusalException">The state or the samples are invalid.</exception>
    public FollowBeatsResponse Follow(LiveInput input, BeatsOptions options, CancellationToken cancellation)
    {
        var state = StoredState.Parse(input.State);
        var samples = NewSamples(input.Signals, options.Channel);
        Waveform.CheckValues(samples);
        var beats = new BeatDetector(state).Read(samples.Times, samples.Values, input.Last, cancellation);
        var output = new LiveOutput
        {
            Channels = { Waveform.BeatChannels.Select(name => Waveform.ChannelOf(beats, name).ToSignal()) },
            Markers = { beats.Where(beat => beat.Quality == BeatQuality.Pause).Select(PauseMarker) },
            State = state.ToByteString(),
            Provenance = new() { Algorithm = Name, AlgorithmVersion = Version },
        };
        if (samples.Count > 3 && Waveform.RateFault(samples) is { } fault)
        {
            output.Warnings.Add(fault);
        }

        if (input.Last && state.Previous is null)
        {
            output.Warnings.Add($"No beats were found: '{samples.Name}' is flat, noisy or missing. Check the cuff.");
        }

        return new FollowBeatsResponse { Output = output, Beats = { beats } };
    }

    /// <summary>Unlike a whole waveform, a stream may have a clock jump: the detector takes it for a gap.</summary>
    private Series NewSamples(SignalSet? signals, string channel)
    {
        if (signals?.Channels.Where(signal => signal.IsSelectedBy(channel)).ToList() is not [var only])
        {
            return signals.Find(channel, limits) ?? new Series(channel, "", [], []);
        }

        limits.CheckAnalysisSamples(only.Values.Count);
        SignalValidation.Check(only);
        double[] times = [.. Enumerable.Range(0, only.Values.Count).Select(only.TimeAt)];
        return new Series(only.Name, only.EffectiveUnit(), times, [.. only.Values]);
    }

    private static Marker PauseMarker(Beat beat) =>
        new() { Time = beat.Time, Label = $"pause of {60 / beat.Hr:0.0} s" };

    private static IEnumerable<string> QualityWarnings(List<Beat> beats)
    {
        (string Quality, string What)[] kinds =
        [
            (BeatQuality.AfterGap,
                "Gaps (calibration, artefact or missing samples), across which no interval is computed"),
            (BeatQuality.Pause, "Pauses of over 3 s, which are kept as intervals"),
            (BeatQuality.Noisy, "Beats too noisy to use"),
            (BeatQuality.Artefact, "Beats with impossible pressures"),
        ];
        foreach (var (quality, what) in kinds)
        {
            if (beats.FindAll(beat => beat.Quality == quality) is { Count: > 0 } found)
            {
                var times = string.Join(", ", found.Take(5).Select(beat => $"{beat.Time:0.#}"));
                yield return $"{what}: {found.Count}, at {times}{(found.Count > 5 ? ", ..." : "")} s.";
            }
        }
    }
}

using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Results;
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

    /// <summary>The share of beats of one doubtful kind that an ordinary finger cuff's record stays under.</summary>
    private const double UsualShare = 0.05;

    /// <exception cref="RefusalException">The channel is missing, or is not a pressure waveform.</exception>
    public DetectBeatsResponse Detect(SignalSet? signals, BeatsOptions options, CancellationToken cancellation)
    {
        var waveform = signals.Require(options.Channel, limits);
        var beats = Waveform.Beats(waveform, limits, cancellation);
        var response = new DetectBeatsResponse
        {
            Beats = { beats },
            Options = options,
            Provenance = new() { Algorithm = Name, AlgorithmVersion = Version, InputHash = InputHash.Of(waveform) },
        };
        QualityWarnings(beats, waveform).AddTo(response);
        return response;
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
        var warnings = new Notices();
        if (samples.Count > 3 && Waveform.RateFault(samples) is { } fault)
        {
            warnings.DoNotUse("RATE_TOO_LOW", fault);
        }

        if (input.Last && state.Previous is null)
        {
            warnings.DoNotUse(
                Refusals.NoBeatsReason,
                $"No beats were found: '{samples.Name}' is flat, noisy or missing. Check the cuff.");
        }

        warnings.AddTo(output);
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

    private static Notices QualityWarnings(List<Beat> beats, Series waveform)
    {
        var warnings = new Notices();
        if (beats.Count == 0)
        {
            warnings.DoNotUse(Refusals.NoBeatsReason, Waveform.WhyNoBeats(waveform));
        }

        // A pause is an asystole or a missed beat, and either way a person should see it.
        (string Quality, string Code, double Usual, string What)[] kinds =
        [
            (BeatQuality.AfterGap, "BEAT_GAPS", UsualShare,
                "Gaps (calibration, artefact or missing samples), across which no interval is computed"),
            (BeatQuality.Pause, "PAUSES", 0, "Pauses of over 3 s, which are kept as intervals"),
            (BeatQuality.Noisy, "NOISY_BEATS", UsualShare, "Beats too noisy to use"),
            (BeatQuality.Artefact, "IMPOSSIBLE_PRESSURES", UsualShare, "Beats with impossible pressures"),
        ];
        foreach (var (quality, code, usual, what) in kinds)
        {
            if (beats.FindAll(beat => beat.Quality == quality) is { Count: > 0 } found)
            {
                var times = string.Join(", ", found.Take(5).Select(beat => $"{beat.Time:0.#}"));
                Action<string, string> warn = found.Count > usual * beats.Count ? warnings.Check : warnings.Note;
                warn(code, $"{what}: {found.Count}, at {times}{(found.Count > 5 ? ", ..." : "")} s.");
            }
        }

        return warnings;
    }
}

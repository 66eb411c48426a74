using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Gait;
using CardioMesh.Core.Results;
using CardioMesh.Core.Signals;
using CardioMesh.Spectral.Gains;
using CardioMesh.Spectral.Inputs;
using CardioMesh.Spectral.Periods;
using CardioMesh.V1;

namespace CardioMesh.Spectral;

/// <summary>The mean normalised gain under a periodic protocol. The response depends on the request alone.</summary>
public sealed class MngAnalysis(Limits limits)
{
    public const string Name = "mng";

    /// <summary>Raise it whenever the same request could give another answer.</summary>
    public const int Version = 2;

    public const int MaxHarmonic = 100;
    public const int LongestPeriod = 10_000;

    /// <summary>The channels that serve as the input unless one is named, best first.</summary>
    private static readonly string[] Inputs = ["power", "speed", "acc", "cadence", "stepping"];

    /// <summary>
    /// A rule without an input waits for power, which may come later than the breaths. Without power it runs at the
    /// close, on one of the others.
    /// </summary>
    public static ChannelNeeds Needs(MngOptions options) => options.Input is ""
        ? new([Inputs[0], options.Output], [.. Inputs[1..], .. OxygenDelivery.ChannelsFor(options)])
        : new([.. DerivedChannels.SourcesOf(options), options.Output], OxygenDelivery.ChannelsFor(options));

    /// <param name="options">Checked, and with their defaults.</param>
    /// <exception cref="RefusalException">The data cannot give an MNG.</exception>
    public ComputeMngResponse Compute(SignalSet? signals, MngOptions options, CancellationToken cancellation)
    {
        var notices = new Notices();
        var response = Respond(Read(signals, options, notices, cancellation), options, notices, cancellation);
        response.Options = WithFindings(options, response);
        return response;
    }

    /// <summary>One MNG from the periods of several visits of a person, each with its own bouts.</summary>
    /// <inheritdoc cref="Compute"/>
    public ComputeMngResponse Pool(
        IReadOnlyList<MngRecording> recordings, MngOptions options, CancellationToken cancellation)
    {
        var (notices, visits) = (new Notices(), new List<(string, Visit)>());
        foreach (var (index, recording) in recordings.Index())
        {
            var (label, own) = (recording.Label is "" ? $"recording {index + 1}" : recording.Label, new Notices());
            try
            {
                visits.Add((label, Read(recording.Signals, options, own, cancellation)));
            }
            catch (RefusalException refusal) when (refusal.Field is null)
            {
                throw new RefusalException(refusal.Code, refusal.Reason, $"{label}: {refusal.Message}");
            }

            notices.AddRange(own.Prefixed(label));
        }

        var joined = Visit.Join(visits, notices);
        var (period, count) = (joined.Schedule.Period, joined.Schedule.Cuts.Count);
        limits.CheckAnalysisSamples((double)count * period);
        new SpectralMemory(limits, joined.Input, joined.Output)
            .CheckPeriods(count, period, GainEstimation.MostHarmonics(period));
        var response = Respond(joined, options, notices, cancellation);
        response.Options = new(options) { Period = period };
        return response;
    }

    private static ComputeMngResponse Respond(
        Visit visit, MngOptions options, Notices notices, CancellationToken cancellation)
    {
        var (input, output, others, schedule, read) = visit;
        var protocol = Excitation.Of(schedule, input, notices, cancellation);
        var band = protocol.Band(options, notices);
        var response = new GainEstimation(schedule, input, output, band, notices).Respond(options, cancellation);
        response.Protocol = protocol.Describe();
        OxygenDelivery.AddTo(response, others, schedule, options, notices);
        notices.AddTo(response);
        response.Provenance = new() { Algorithm = Name, AlgorithmVersion = Version, InputHash = InputHash.Of(read) };
        return response.WarnIfPredicted(output.Name);
    }

    private Visit Read(SignalSet? signals, MngOptions options, Notices notices, CancellationToken cancellation)
    {
        var output = Trimmed(signals.Require(options.Output, limits));
        if (options.Input is "")
        {
            ChooseInput(signals, options, notices);
        }

        var given = Trimmed(DerivedChannels.Input(signals, options, limits, notices));
        var input = Sampling.HeldIfSparse(given, output, limits, notices);
        var schedule = new Scheduler(input, output, options, limits, notices).Find(cancellation);
        Series[] others = [.. OxygenDelivery.ChannelsFor(options).Select(Optional).OfType<Series>()];
        return new(input, output, others, schedule, [given, output, .. others]);

        Series Trimmed(Series series) => Sampling.Checked(options.HasUntil ? series.Through(options.Until) : series);

        Series? Optional(string channel)
        {
            try
            {
                return signals.Find(channel, limits) is { } series ? Trimmed(series) : null;
            }
            catch (RefusalException refusal)
            {
                notices.Note("CHANNEL_NOT_USED", $"'{channel}' was not used. {refusal.Message}");
                return null;
            }
        }
    }

    private void ChooseInput(SignalSet? signals, MngOptions options, Notices notices)
    {
        options.Input = InputChoice.FirstThatVaries(signals, Inputs, options.Output)
            ?? (RawAxes.Find(signals, limits) is null ? null : "acc")
            ?? (signals.Find(Inputs[0], limits) is null ? throw InputChoice.NoneOf(Inputs) : Inputs[0]);
        if (options.Input != Inputs[0])
        {
            notices.Note(InputChoice.Code, InputChoice.Describe(options.Input));
        }
    }

    /// <summary>The options that give the same periods and harmonics again, with nothing left to find.</summary>
    private static MngOptions WithFindings(MngOptions options, ComputeMngResponse response)
    {
        var (filled, bouts) = (new MngOptions(options) { Period = response.Protocol.Period }, response.Protocol.Bouts);
        filled.Starts.Clear();
        filled.Starts.Add(bouts.Select(bout => bout.Start));
        if (!options.SkipGaps && bouts.All(bout => bout.Periods == bouts[0].Periods))
        {
            filled.Periods = bouts[0].Periods;
        }

        if (options is { Band: "harmonics", Harmonics.Count: 0 })
        {
            filled.Harmonics.Add(response.Harmonics.Skip(1).Select(harmonic => harmonic.Number));
        }

        return filled;
    }
}

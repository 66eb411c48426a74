using CardioMesh.Core;
using CardioMesh.Core.Analyses;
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
    public const int Version = 1;

    public const int MaxHarmonic = 100;
    public const int LongestPeriod = 10_000;

    public static ChannelNeeds Needs(MngOptions options) =>
        new([.. DerivedChannels.SourcesOf(options), options.Output], OxygenDelivery.ChannelsFor(options));

    /// <param name="options">Checked, and with their defaults.</param>
    /// <exception cref="RefusalException">The data cannot give an MNG.</exception>
    public ComputeMngResponse Compute(SignalSet? signals, MngOptions options, CancellationToken cancellation)
    {
        var warnings = new List<string>();
        var output = Trimmed(signals.Require(options.Output, limits));
        var given = Trimmed(DerivedChannels.Input(signals, options, limits, warnings));
        var input = Sampling.HeldIfSparse(given, output, limits, warnings);

        var schedule = new Scheduler(input, output, options, limits, warnings).Find(cancellation);
        var protocol = Excitation.Of(schedule, input, warnings, cancellation);
        var band = protocol.Band(options, warnings);
        var response = new GainEstimation(schedule, input, output, band, warnings).Respond(options, cancellation);
        response.Protocol = protocol.Describe();

        Series[] others = [.. OxygenDelivery.ChannelsFor(options).Select(Optional).OfType<Series>()];
        OxygenDelivery.AddTo(response, others, schedule, options, warnings);
        response.Warnings.Add(warnings);
        response.Options = WithFindings(options, response);
        var hash = InputHash.Of([given, output, .. others]);
        response.Provenance = new() { Algorithm = Name, AlgorithmVersion = Version, InputHash = hash };
        return response;

        Series Trimmed(Series series) => Sampling.Checked(options.HasUntil ? series.Through(options.Until) : series);

        Series? Optional(string channel)
        {
            try
            {
                return signals.Find(channel, limits) is { } series ? Trimmed(series) : null;
            }
            catch (RefusalException refusal)
            {
                warnings.Add($"'{channel}' was not used. {refusal.Message}");
                return null;
            }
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

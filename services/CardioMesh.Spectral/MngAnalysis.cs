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

    /// <exception cref="RefusalException">The options are wrong, or the data cannot give an MNG.</exception>
    public ComputeMngResponse Compute(ComputeMngRequest request, CancellationToken cancellation = default)
    {
        var options = MngDefaults.Complete(request.Options);
        var warnings = new List<string>();
        var output = Trimmed(request.Signals.Require(options.Output, limits));
        var given = Trimmed(DerivedChannels.Input(request.Signals, options, limits, warnings));
        var input = Sampling.HeldIfSparse(given, output, limits, warnings);

        var schedule = new Scheduler(input, output, options, limits, warnings).Find(cancellation);
        var protocol = Excitation.Of(schedule, input, warnings, cancellation);
        var band = protocol.Band(options, warnings);
        var response = new GainEstimation(schedule, input, output, band, warnings).Respond(options, cancellation);
        response.Protocol = protocol.Describe();

        Series[] others = [.. OxygenDelivery.ChannelsFor(options).Select(Optional).OfType<Series>()];
        OxygenDelivery.AddTo(response, others, schedule, options, warnings);
        response.Warnings.Add(warnings);
        response.Options = MngDefaults.WithFindings(options, response);
        var hash = InputHash.Of([given, output, .. others]);
        response.Provenance = new() { Algorithm = Name, AlgorithmVersion = Version, InputHash = hash };
        return response;

        Series Trimmed(Series series) => Sampling.Checked(options.HasUntil ? series.Through(options.Until) : series);

        Series? Optional(string channel)
        {
            try
            {
                return request.Signals.Find(channel, limits) is { } series ? Trimmed(series) : null;
            }
            catch (RefusalException refusal)
            {
                warnings.Add($"'{channel}' was not used. {refusal.Message}");
                return null;
            }
        }
    }
}

using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Signals;
using CardioMesh.Kinetics.Whippr;
using CardioMesh.V1;

namespace CardioMesh.Kinetics;

/// <summary>How fast a signal adapts after a step in work rate. The response depends on the request alone.</summary>
public sealed class KineticsAnalysis(Limits limits)
{
    public const string Name = "kinetics";

    /// <summary>Raise it whenever the same request could give another answer.</summary>
    public const int Version = 1;

    /// <exception cref="RefusalException">The options are wrong, or the data cannot give a fit.</exception>
    public FitKineticsResponse Fit(FitKineticsRequest request, CancellationToken cancellation = default)
    {
        var options = KineticsDefaults.Complete(request.Options);
        var series = request.Signals.Require(options.Channel, limits);
        if (options.Onsets.Count == 0)
        {
            throw RefusalException.BadData("NO_ONSET", "No onset was given. Say when each step begins with --onset.");
        }

        var response = options.Preset is ""
            ? StandardProcedure.Fit(series, options, cancellation)
            : WhipprProcedure.Fit(series, options, limits, cancellation);
        response.Options = options;
        response.Provenance = new() { Algorithm = Name, AlgorithmVersion = Version, InputHash = InputHash.Of(series) };
        return response;
    }
}

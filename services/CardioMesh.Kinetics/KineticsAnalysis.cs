using CardioMesh.Core;
using CardioMesh.Kinetics.Onsets;
using CardioMesh.Kinetics.Results;
using CardioMesh.Kinetics.Whippr;
using CardioMesh.V1;

namespace CardioMesh.Kinetics;

/// <summary>How fast a signal adapts after a step in work rate. The response depends on the request alone.</summary>
public sealed class KineticsAnalysis(Limits limits)
{
    public const string Name = "kinetics";

    /// <summary>Raise it whenever the same request could give another answer.</summary>
    public const int Version = 2;

    /// <param name="options">Checked, and with their defaults. They take what is found from the data.</param>
    /// <exception cref="RefusalException">The data cannot give a fit.</exception>
    public FitKineticsResponse Fit(SignalSet? signals, KineticsOptions options, CancellationToken cancellation)
    {
        var input = new KineticsInput(signals, limits);
        var series = input.Require(options.Channel);
        var warnings = new List<string>();
        var onsetSource = options.Onsets.Count > 0 ? "given" : OnsetSearch.FillIn(options, input, series, warnings);

        var outcome = options.Preset is ""
            ? new StandardProcedure(options, limits, warnings, cancellation).Fit(series, input)
            : WhipprProcedure.Fit(series, options, limits, warnings, cancellation);

        var watts = StepSize.Of(options, outcome.WindowEnd, input, warnings);
        var response = new ResponseBuilder(outcome, series, options).Build(watts);
        response.Warnings.AddRange([.. FitWarnings.Of(response, outcome), .. warnings]);
        response.OnsetSource = onsetSource;
        response.Provenance = new() { Algorithm = Name, AlgorithmVersion = Version, InputHash = input.Hash };
        if (options.Search is "stochastic")
        {
            response.Provenance.Seed = options.Seed;
        }

        return response;
    }
}

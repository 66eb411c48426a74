using CardioMesh.Core;
using CardioMesh.Core.Results;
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
    public const int Version = 3;

    /// <param name="recordings">One, or several of one person to pool.</param>
    /// <param name="options">Checked, and with their defaults. They take what is found from the data.</param>
    /// <exception cref="RefusalException">The data cannot give a fit.</exception>
    public FitKineticsResponse Fit(
        IReadOnlyList<KineticsRecording> recordings, KineticsOptions options, CancellationToken cancellation)
    {
        OptionCheck.Require(
            options.Preset is "" || (recordings.Count == 1 && options.Exclude.Count == 0),
            "preset",
            "`preset` whippr takes one whole recording. Leave it out to pool several, or to use `exclude`.");
        var warnings = new Notices();
        var steps = new Steps(recordings, options, limits, warnings, cancellation);
        var series = steps.Repeats[0].Input.Require(options.Channel);
        var outcome = options.Preset is ""
            ? new StandardProcedure(options, limits, warnings, cancellation).Fit(steps, series.Name)
            : WhipprProcedure.Fit(series, options, limits, warnings, cancellation);
        var watts = StepSize.Of(options, outcome.WindowEnd, steps, warnings);

        var response = new ResponseBuilder(outcome, series, steps, options).Build(watts);
        response.Repeats.Add(RepeatFits.Of(outcome, steps, series.Unit, warnings, cancellation));
        new FitWarnings(response, outcome, warnings).AddAll();
        warnings.AddTo(response);
        response.OnsetSource = steps.Source;
        response.Provenance = new() { Algorithm = Name, AlgorithmVersion = Version, InputHash = steps.Hash };
        if (options.Search is "stochastic")
        {
            response.Provenance.Seed = options.Seed;
        }

        return response.WarnIfPredicted(series.Name);
    }
}

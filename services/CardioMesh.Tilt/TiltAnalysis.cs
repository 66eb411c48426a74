using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Tilt.Experiments;
using CardioMesh.V1;

namespace CardioMesh.Tilt;

/// <summary>Low-order models of the response to a tilt table. The response depends on the request alone.</summary>
public sealed class TiltAnalysis(Limits limits)
{
    public const string Name = "tilt";

    /// <summary>Raise it whenever the same request to any method of the service could give another answer.</summary>
    public const int Version = 2;

    /// <param name="options">Checked, and with the defaults that do not depend on the input.</param>
    /// <exception cref="RefusalException">The data cannot give a model.</exception>
    public IdentifyTiltResponse Identify(SignalSet? signals, TiltOptions options, CancellationToken cancellation)
    {
        var experiment = new Experiment(signals, options, limits);
        var (models, refusals) = (new List<TiltModel>(), new List<RefusalException>());
        var outputsAreFixed = experiment.Options.Outputs.Count > 0;
        foreach (var sigmoid in SigmoidChoices(experiment))
        {
            foreach (var output in experiment.Outputs)
            {
                try
                {
                    models.Add(new Identification(experiment, output, limits, cancellation).Model(sigmoid));
                }
                catch (RefusalException refusal) when (!outputsAreFixed)
                {
                    // A cuff that failed should not cost the heart rate its model.
                    refusals.Add(refusal);
                }
            }
        }

        if (models.Count == 0)
        {
            throw refusals[0];
        }

        experiment.Options.Outputs.Add(outputsAreFixed ? [] : models.Select(model => model.Output).Distinct());
        var records = experiment.Outputs.Select(output => output.Record).DistinctBy(record => record.Name);
        var response = new IdentifyTiltResponse
        {
            Models = { models },
            Options = experiment.Options,
            Provenance = new()
            {
                Algorithm = Name,
                AlgorithmVersion = Version,
                InputHash = InputHash.Of([experiment.Input.Series, .. records]),
            },
        };
        refusals.ForEach(refusal => experiment.Warnings.Check("OUTPUT_LEFT_OUT", refusal.Message));
        experiment.Warnings.AddTo(response);
        return response;
    }

    private static bool[] SigmoidChoices(Experiment experiment) => experiment.Options.Sigmoid switch
    {
        "on" when experiment.Input.IsAngle => [true],
        "both" when experiment.Input.IsAngle => [true, false],
        _ => [false],
    };
}

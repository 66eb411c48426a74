using CardioMesh.Core;
using CardioMesh.Prediction;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Prediction;

/// <summary>Validates and trains from a request's own options, for the service and for a command alike.</summary>
/// <param name="progress">Takes the fits that are done, and the fits in all.</param>
public sealed class ModelTraining(Limits limits, Action<int, int>? progress = null)
{
    private readonly TrainingAnalysis analysis = new(limits, progress);
    private readonly List<string> warnings = [];

    public Vo2Validation Validate(ValidateVo2Request request, CancellationToken cancellation = default)
    {
        var validation = analysis.Validate(request, Complete(request.Options), cancellation);
        validation.Warnings.Add(warnings);
        return validation;
    }

    public Vo2ModelFile Train(TrainVo2Request request, CancellationToken cancellation = default)
    {
        var model = analysis.Train(request, Complete(request.Options), cancellation);
        model.Card.Validation.Warnings.Add(warnings);
        return model;
    }

    private Vo2TrainingOptions Complete(Vo2TrainingOptions? given)
    {
        warnings.Clear();
        return TrainingOptionSet.Instance.Complete(given, warnings);
    }
}

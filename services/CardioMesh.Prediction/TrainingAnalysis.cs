using CardioMesh.Core;
using CardioMesh.Prediction.Cohorts;
using CardioMesh.Prediction.Models;
using CardioMesh.Prediction.Training;
using CardioMesh.Prediction.Validation;
using CardioMesh.V1;

namespace CardioMesh.Prediction;

/// <summary>Validates and trains VO2 models on a cohort. The response depends on the request alone.</summary>
/// <remarks>The options come checked and with their defaults, in place of the request's.</remarks>
/// <param name="progress">Takes the fits that are done, and the fits in all.</param>
public sealed class TrainingAnalysis(Limits limits, Action<int, int>? progress = null)
{
    /// <summary>Raise it whenever the same request could give another answer.</summary>
    public const int Version = 2;

    private const int MaxDescriptionLength = 4000;

    /// <exception cref="RefusalException">The cohort lacks what the options need.</exception>
    public Vo2Validation Validate(
        ValidateVo2Request request, Vo2TrainingOptions options, CancellationToken cancellation)
    {
        var cohort = new Cohort(request.Recordings, options, limits, cancellation);
        return Validate(cohort, cohort.Options.Folds, request.IncludeTraces, cancellation);
    }

    /// <summary>Validates, for the card, and then trains on everyone.</summary>
    /// <exception cref="RefusalException">The cohort lacks what the options need.</exception>
    public Vo2ModelFile Train(TrainVo2Request request, Vo2TrainingOptions options, CancellationToken cancellation)
    {
        if (request.Description.Length > MaxDescriptionLength)
        {
            throw RefusalException.BadOption(
                "description", $"`description` takes up to {MaxDescriptionLength:N0} characters.");
        }

        var cohort = new Cohort(request.Recordings, options, limits, cancellation, request.Anonymous);
        var validation = Validate(cohort, cohort.Options.Folds + 1, includeTraces: false, cancellation);
        var model = new Trainer(cohort.Options, cohort.Features, cancellation).Fit(cohort.Subjects);
        (model.Card.Validation, model.Card.Description) = (validation, request.Description);
        return TrainedModel.Seal(model).ToMessage();
    }

    private Vo2Validation Validate(Cohort cohort, int fits, bool includeTraces, CancellationToken cancellation)
    {
        var done = 0;
        progress?.Invoke(done, fits);
        var heldOut = CrossValidation.Predict(cohort, () => progress?.Invoke(++done, fits), cancellation);
        var validation = CrossValidation.Score(cohort, heldOut, cancellation);
        validation.Traces.Add(includeTraces ? heldOut.Select(held => held.Trace()) : []);
        validation.Provenance = new()
        {
            Algorithm = PredictionAnalysis.Name,
            AlgorithmVersion = Version,
            Seed = cohort.Options.Seed,
            InputHash = cohort.Hash(),
        };
        return validation;
    }
}

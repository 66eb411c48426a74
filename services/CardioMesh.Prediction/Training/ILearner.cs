using CardioMesh.V1;

namespace CardioMesh.Prediction.Training;

/// <summary>Fits a regression. The same subjects in the same order give the same coefficients.</summary>
internal interface ILearner
{
    /// <returns>The coefficients, with a card that holds nothing but the choices made.</returns>
    Vo2Model Fit(IReadOnlyList<Examples> subjects, CancellationToken cancellation);

    /// <summary>The model of all the subjects, once there is one for each fold of them.</summary>
    Vo2Model Finish(
        IReadOnlyList<Examples> subjects, IReadOnlyList<Vo2Model> ofFolds, CancellationToken cancellation) =>
        Fit(subjects, cancellation);
}

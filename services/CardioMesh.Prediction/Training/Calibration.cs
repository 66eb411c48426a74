using CardioMesh.Core;
using CardioMesh.Prediction.Cohorts;
using CardioMesh.Prediction.Features;
using CardioMesh.Prediction.Models;

namespace CardioMesh.Prediction.Training;

internal static class Calibration
{
    /// <summary>A new model with the subject's gain, in place of any that it had.</summary>
    public static TrainedModel Adapt(
        TrainedModel model, Observed recording, double seconds, CancellationToken cancellation)
    {
        var body = model.Body.Clone();
        body.Card.Calibration = null;
        var general = TrainedModel.Seal(body);
        var predicted = general.Predict(recording.Features, CarryOver.Fresh(), cancellation);
        var personal = PersonalGain.Of(recording, predicted, seconds, body.Errors);
        if (personal.Seconds < TrainingLimits.ShortestCalibration)
        {
            throw RefusalException.BadData(
                "TOO_FEW_POINTS",
                $"Calibration has {personal.Seconds:0} s of measured VO2, "
                + $"and needs {TrainingLimits.ShortestCalibration}. "
                + "Use a longer recording or `duration`.");
        }

        if (!personal.IsPlausible)
        {
            throw RefusalException.BadData(
                "IMPLAUSIBLE_CALIBRATION",
                $"Measured VO2 is {personal.Ratio:G2} times the predicted one. "
                + "Check the units, the mass and the sensors.");
        }

        body.Card.Calibration = new()
        {
            Gain = personal.Gain,
            Duration = personal.Seconds,
            BaseChecksum = general.Checksum,
        };
        return TrainedModel.Seal(body);
    }
}

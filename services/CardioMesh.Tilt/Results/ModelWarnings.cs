using CardioMesh.Core.Results;
using CardioMesh.V1;

namespace CardioMesh.Tilt.Results;

/// <summary>
/// What a reader should know of one model, in words. None says not to use the result, since one output's fault leaves
/// the others' models sound.
/// </summary>
internal static class ModelWarnings
{
    public static Notices Of(TiltModel model)
    {
        var warnings = new Notices();
        if (model.Structure == ModelMessages.MeanStructure)
        {
            warnings.Check("MEAN_MODEL", "no candidate passed the checks, so the mean is the model.");
        }
        else if (!model.Gain.HasLow)
        {
            warnings.Check(
                "NO_INTERVAL",
                "the window cannot tell the gain from the dynamics, so there is no interval. Widen `window`.");
        }
        else if (!model.Responds)
        {
            warnings.Check(
                "NO_RESPONSE",
                "the gain's interval includes zero, so these data show no response and the dynamics mean little.");
        }
        else
        {
            warnings.AddRange(model.Flags.Select(OfFlag));
            if (model.TestR2 < 0)
            {
                warnings.Check(
                    "POOR_PREDICTION", "the model predicts the test span worse than that span's own mean does.");
            }
        }

        return warnings;
    }

    private static Notice OfFlag(string flag) => new()
    {
        Code = flag.Replace('-', '_').ToUpperInvariant(),
        Level = flag is "cancelling-zero" or "alternating-pole" ? NoticeLevel.Note : NoticeLevel.Check,
        Text = flag switch
        {
            "alternating-pole" => "a pole near -1 only imitates a lower order. Try `max_poles` 1.",
            "oscillating" => "the model rings at the rate of a natural oscillation, which it has probably fitted.",
            "inverse-response" => "the model first moves the wrong way, by over a fifth of its gain.",
            "cancelling-zero" => "a zero all but cancels a pole, so the order is higher than the data support.",
            "at-settling-limit" =>
                "the response is as slow as `settling_limit` allows, so the true gain may be larger.",
            _ => "the delay is the longest that is tried. Check that input and output share a clock.",
        },
    };
}

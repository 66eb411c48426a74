using CardioMesh.V1;

namespace CardioMesh.Tilt.Results;

/// <summary>What a reader should know of one model, in words.</summary>
internal static class ModelWarnings
{
    public static IEnumerable<string> Of(TiltModel model)
    {
        if (model.Structure == ModelMessages.MeanStructure)
        {
            yield return "no candidate passed the checks, so the mean is the model.";
        }
        else if (!model.Responds)
        {
            yield return model.Gain.HasLow
                ? "the gain's interval includes zero, so these data show no response and the dynamics mean little."
                : "the window cannot tell the gain from the dynamics, so there is no interval. Widen `window`.";
            yield break;
        }

        foreach (var flag in model.Flags)
        {
            yield return flag switch
            {
                "alternating-pole" => "a pole near -1 only imitates a lower order. Try `max_poles` 1.",
                "oscillating" => "the model rings at the rate of a natural oscillation, which it has probably fitted.",
                "inverse-response" => "the model first moves the wrong way, by over a fifth of its gain.",
                "cancelling-zero" => "a zero all but cancels a pole, so the order is higher than the data support.",
                "at-settling-limit" =>
                    "the response is as slow as `settling_limit` allows, so the true gain may be larger.",
                _ => "the delay is the longest that is tried. Check that input and output share a clock.",
            };
        }

        if (model.Responds && model.TestR2 < 0)
        {
            yield return "the model predicts the test span worse than that span's own mean does.";
        }
    }
}

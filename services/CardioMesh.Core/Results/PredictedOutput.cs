using Google.Protobuf;

namespace CardioMesh.Core.Results;

/// <summary>
/// A model that predicts the level of VO2 well has its own dynamics, which have not been shown to follow a person's.
/// </summary>
public static class PredictedOutput
{
    public const string Warning =
        "An MNG or a time constant from predicted VO2 is not validated for one person, and partly reflects the "
        + "model's own dynamics. Do not judge an individual by it.";

    /// <param name="channel">The one whose dynamics the response describes.</param>
    public static TResponse WarnIfPredicted<TResponse>(this TResponse response, string channel)
        where TResponse : IMessage
    {
        if (channel.Contains("_predicted", StringComparison.Ordinal))
        {
            var notices = new Notices();
            notices.Check("PREDICTED_OUTPUT", Warning);
            notices.AddTo(response);
        }

        return response;
    }
}

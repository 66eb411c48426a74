using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Fir.Stairs;

/// <summary>The markers that tell a subject which way to go.</summary>
public static class StairCues
{
    public const string Climb = "climb";
    public const string Descend = "descend";

    /// <summary>
    /// The channel in which a device reports the direction, and for which the cues otherwise stand in.
    /// </summary>
    public const string Direction = "direction";

    internal static bool IsCue(Marker marker) => marker.Label is Climb or Descend;

    /// <summary>Set points: 1 from each cue to climb, and 0 from each to descend.</summary>
    internal static Series ToDirection(SignalSet? signals)
    {
        var cues = signals?.Markers.Where(IsCue).OrderBy(marker => marker.Time).ToList();
        if (cues is not { Count: > 0 })
        {
            throw RefusalException.BadData(
                "CHANNEL_MISSING",
                $"There are no samples of '{Direction}', and no markers '{Climb}' or '{Descend}' to stand in. Supply "
                + "either, or add a live stairs rule to the plan.");
        }

        cues.ForEach(SignalValidation.Check);
        return new Series(
            Direction, "", [.. cues.Select(cue => cue.Time)], [.. cues.Select(cue => cue.Label == Climb ? 1.0 : 0)]);
    }
}

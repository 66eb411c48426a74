using CardioMesh.V1;

namespace CardioMesh.Core.Signals;

/// <summary>Chooses the driving channel of an analysis whose options name none.</summary>
public static class InputChoice
{
    /// <summary>The code of the note that says which was chosen.</summary>
    public const string Code = "INPUT_CHOSEN";

    /// <summary>Being there is not enough: carts export zeros for a device that is not connected.</summary>
    /// <param name="candidates">Best first.</param>
    public static string? FirstThatVaries(SignalSet? signals, IEnumerable<string> candidates, string output) =>
        candidates.FirstOrDefault(name => signals?.Channels.Any(
            signal => signal.Name == name && !signal.IsSelectedBy(output)
                && signal.Values.Any(value => value != signal.Values[0])) ?? false);

    public static string Describe(string chosen) => $"'{chosen}' was taken as the input. To use another, give `input`.";

    public static RefusalException NoneOf(IEnumerable<string> candidates) =>
        RefusalException.BadData(
            "CHANNEL_MISSING",
            $"There is no input: none of {string.Join(", ", candidates)} is there and varies. Name the driving "
            + "channel with `input`.");
}

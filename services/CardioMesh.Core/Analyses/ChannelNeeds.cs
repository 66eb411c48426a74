using CardioMesh.Core.Signals;

namespace CardioMesh.Core.Analyses;

/// <summary>What an analysis reads. It is given nothing else, and is redone only when some of this changes.</summary>
/// <param name="Required">The channels without which there is no answer.</param>
/// <param name="Optional">Those that it uses where the recording has them.</param>
public sealed record ChannelNeeds(IReadOnlyList<string> Required, IReadOnlyList<string> Optional)
{
    public bool Markers { get; init; }

    public SubjectTraits Traits { get; init; }

    public IEnumerable<string> All => Required.Concat(Optional);

    /// <summary>Loops, because this is asked for every channel of every batch.</summary>
    public bool Includes(string source, string channel) =>
        AnySelects(Required, source, channel) || AnySelects(Optional, source, channel);

    private static bool AnySelects(IReadOnlyList<string> names, string source, string channel)
    {
        for (var i = 0; i < names.Count; i++)
        {
            if (ChannelSelection.Selects(names[i], source, channel))
            {
                return true;
            }
        }

        return false;
    }
}

using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Core.Analyses;

/// <summary>What one firing of a rule may read of a recording, for an analysis that takes it in parts.</summary>
public interface IRecordingParts
{
    /// <summary>Whether the channel has samples, and is not excluded from the first to the last.</summary>
    bool Has(string channel);

    /// <summary>Seconds, in order of their starts. They hold all the channel's samples, and may hold gaps.</summary>
    IEnumerable<(double From, double To)> StretchesOf(string channel);

    /// <summary>The summary of a part: the stored one if nothing that it read has changed, or else a new one.</summary>
    /// <param name="from">The first time to read.</param>
    /// <param name="until">The last.</param>
    /// <param name="method">All that the summary depends on beside the signals, such as options and versions.</param>
    /// <param name="summarize">Is given the part's samples, without those that are excluded.</param>
    Task<ByteString> SummaryAsync(
        double from, double until, string method, Func<SignalSet, Task<ByteString>> summarize);
}

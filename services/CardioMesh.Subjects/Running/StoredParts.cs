using System.Security.Cryptography;
using System.Text;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Signals;
using CardioMesh.Storage.Schedules;
using CardioMesh.Subjects.Reading;
using CardioMesh.Subjects.Recordings;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Subjects.Running;

/// <summary>Gives one firing the summaries that its rule has stored, and reads only the parts that have none.</summary>
/// <param name="whole">All that the firing covers.</param>
/// <param name="subject">The attributes that the analysis reads.</param>
internal sealed class StoredParts(
    DueAnalysisStore store,
    DueAnalysis due,
    Recording recording,
    RuleInput input,
    SampleSelection whole,
    SubjectAttributes subject,
    Func<SampleSelection, Task<SignalSet>> load) : IRecordingParts
{
    private Dictionary<Part, ByteString>? known;

    /// <summary>It depends on nothing after the firing's time, since a change there would not make it due.</summary>
    public bool Has(string channel) => input.Extents(recording, channel).Any(found =>
    {
        var (source, extent) = found;
        var first = extent.Stretches[0].From + source.ClockOffset;
        var last = double.IsFinite(whole.Until) ? whole.Until : extent.Reach() + source.ClockOffset;
        return first <= whole.Until
            && !whole.ExcludedFrom(source.Id, extent.Name).Exists(span => span.Holds(first) && span.Holds(last));
    });

    public IEnumerable<(double From, double To)> StretchesOf(string channel) =>
        from stretch in input.StretchesOf(recording, [channel])
        where stretch.From <= whole.Until
        select (stretch.From, Math.Min(stretch.To, whole.Until));

    public async Task<ByteString> SummaryAsync(
        double from, double until, string method, Func<SignalSet, Task<ByteString>> summarize)
    {
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes($"{subject} {method}"));
        var part = new Part(from, Math.Min(until, whole.Until), Convert.ToHexStringLower(hash));
        known ??= await store.SummariesAsync(due);
        if (!known.TryGetValue(part, out var summary))
        {
            summary = await summarize(await load(whole with { From = part.From, Until = part.Until }));

            // If it is not kept, the firing's answer will not be either.
            await store.TryKeepAsync(due, part, summary);
        }

        return summary;
    }
}

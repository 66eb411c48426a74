using System.Runtime.CompilerServices;
using CardioMesh.Core;
using CardioMesh.Storage;
using CardioMesh.V1;

namespace CardioMesh.Gateway.Cohorts;

/// <summary>Goes through all that a study holds, a page at a time. A null site means every site.</summary>
public sealed class StudyReader(StudyStore studies, SubjectStore subjects, RecordingStore recordings, EventStore events)
{
    private const int PageSize = 500;

    /// <summary>By name.</summary>
    /// <exception cref="RefusalException">There is no such study.</exception>
    public async Task<Dictionary<string, Subject>> SubjectsAsync(
        ResourceName study, string? site, CancellationToken cancellationToken)
    {
        await studies.GetAsync(study);
        return await AllAsync(
            after => subjects.ListAsync(study, site, after, PageSize), each => each.Name, cancellationToken)
            .ToDictionaryAsync(subject => subject.Name, cancellationToken: cancellationToken);
    }

    /// <summary>Those that are not retracted.</summary>
    public IAsyncEnumerable<Recording> RecordingsAsync(
        ResourceName study, string? site, CancellationToken cancellationToken) =>
        AllAsync(after => recordings.ListAsync(study, site, after, PageSize), each => each.Name, cancellationToken)
            .Where(recording => !recording.Retracted);

    /// <summary>Of a study, a subject or a recording, oldest first.</summary>
    public IAsyncEnumerable<(ResourceName Recording, Result Result)> CurrentResultsAsync(
        ResourceName parent, string? site, CancellationToken cancellationToken) =>
        ResultsAsync(parent, site, [ResultState.Current], cancellationToken);

    /// <summary>The same for results in any of some states.</summary>
    public async IAsyncEnumerable<(ResourceName Recording, Result Result)> ResultsAsync(
        ResourceName parent,
        string? site,
        ResultState[] states,
        [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        for (var (after, hasMore) = (0L, true); hasMore;)
        {
            cancellationToken.ThrowIfCancellationRequested();
            (var page, hasMore) = await events.ListResultsAsync(parent, site, after, PageSize, states);
            foreach (var (position, stored) in page)
            {
                after = position;
                yield return (ResourceName.ParseRecording(stored.Recording), stored.Result);
            }
        }
    }

    private static async IAsyncEnumerable<T> AllAsync<T>(
        Func<string, Task<IReadOnlyList<T>>> readAfter,
        Func<T, string> nameOf,
        [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        for (var after = ""; await readAfter(after) is [.., var last] page; after = nameOf(last))
        {
            cancellationToken.ThrowIfCancellationRequested();
            foreach (var item in page)
            {
                yield return item;
            }
        }
    }
}

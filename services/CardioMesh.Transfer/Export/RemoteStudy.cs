using CardioMesh.Client;
using CardioMesh.Core;
using CardioMesh.Formats.Exports;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Transfer.Export;

/// <summary>
/// A study, or a part of one, as a server gives it out: without what is retracted, and with current results alone.
/// </summary>
/// <param name="summary">Is told what was left out.</param>
public sealed class RemoteStudy(
    CardioMeshClient client, Scope scope, ExportSummary summary, CancellationToken cancellationToken) : IStudyData
{
    public IAsyncEnumerable<Subject> Subjects => scope.Subject is null
        ? client.ListSubjectsAsync(scope.StudyName, cancellationToken)
        : Only(call => client.Subjects.GetSubjectAsync(new() { Name = scope.SubjectName }, call));

    public IAsyncEnumerable<Recording> Recordings => (scope.Recording is null
            ? client.ListRecordingsAsync(scope.SubjectName, cancellationToken)
            : Only(call => client.Recordings.GetRecordingAsync(new() { Name = scope.Name }, call)))
        .Where(IsKept)
        .Select(WithoutRetractedSources);

    public IAsyncEnumerable<Result> Results => CurrentResultsOf(scope.Name);

    /// <summary>As many as the recording lists, so that a second reading of an open one gives the same.</summary>
    public IAsyncEnumerable<Batch> BatchesOf(Recording recording, Source source) =>
        client.ReadAlignedBatchesAsync(recording.Name, source, cancellationToken)
            .TakeWhile(batch => batch.Sequence <= source.LastSequence);

    public IAsyncEnumerable<Result> ResultsOf(Recording recording) => CurrentResultsOf(recording.Name);

    private async IAsyncEnumerable<Result> CurrentResultsOf(string parent)
    {
        await foreach (var result in client.ListResultsAsync(parent, cancellationToken))
        {
            if (result.IsCurrent())
            {
                yield return result;
            }
            else if (result.State == ResultState.OutOfDate)
            {
                Warn($"{result.Name} is being redone, and was left out. Export again when it is done.");
            }
        }
    }

    private bool IsKept(Recording recording)
    {
        if (recording.Retracted && scope.Recording is not null)
        {
            throw RefusalException.Retracted(ResourceName.ParseRecording(recording.Name));
        }

        if (recording.Retracted)
        {
            Warn($"{recording.Name} is retracted, and was left out.");
        }

        return !recording.Retracted;
    }

    private Recording WithoutRetractedSources(Recording recording)
    {
        foreach (var source in recording.Sources.Where(source => source.Retracted).ToList())
        {
            recording.Sources.Remove(source);
            Warn($"The source '{source.Id}' of {recording.Name} is retracted, and was left out.");
        }

        return recording;
    }

    // An export may go through the recordings more than once.
    private void Warn(string warning) => summary.Warnings.Add(summary.Warnings.Contains(warning) ? [] : [warning]);

    private async IAsyncEnumerable<T> Only<T>(Func<CallOptions, AsyncUnaryCall<T>> get)
    {
        yield return await get(new(cancellationToken: cancellationToken));
    }
}

using CardioMesh.Client;
using CardioMesh.Formats.Exports;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Transfer.Export;

/// <summary>A study, or a part of one, as a server gives it out.</summary>
public sealed class RemoteStudy(CardioMeshClient client, Scope scope, CancellationToken cancellationToken)
    : IStudyData
{
    public IAsyncEnumerable<Subject> Subjects => scope.Subject is null
        ? client.ListSubjectsAsync(scope.StudyName, cancellationToken)
        : Only(call => client.Subjects.GetSubjectAsync(new() { Name = scope.SubjectName }, call));

    public IAsyncEnumerable<Recording> Recordings => scope.Recording is null
        ? client.ListRecordingsAsync(scope.SubjectName, cancellationToken)
        : Only(call => client.Recordings.GetRecordingAsync(new() { Name = scope.Name }, call));

    /// <summary>As many as the recording lists, so that a second reading of an open one gives the same.</summary>
    public IAsyncEnumerable<Batch> BatchesOf(Recording recording, Source source) =>
        client.ReadBatchesAsync(recording.Name, source.Id, cancellationToken)
            .TakeWhile(batch => batch.Sequence <= source.LastSequence);

    public IAsyncEnumerable<Result> ResultsOf(Recording recording) =>
        client.ListResultsAsync(recording.Name, cancellationToken);

    private async IAsyncEnumerable<T> Only<T>(Func<CallOptions, AsyncUnaryCall<T>> get)
    {
        yield return await get(new(cancellationToken: cancellationToken));
    }
}

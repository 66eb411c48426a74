using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Client;

public sealed partial class CardioMeshClient
{
    private const int PageSize = 500;

    /// <summary>Every study, by name.</summary>
    public IAsyncEnumerable<Study> ListStudiesAsync(CancellationToken cancellationToken = default) =>
        AllPagesAsync(
            token => Studies.ListStudiesAsync(
                new() { PageSize = PageSize, PageToken = token }, cancellationToken: cancellationToken),
            page => (page.Studies, page.NextPageToken));

    /// <summary>Every subject of a study, by name.</summary>
    public IAsyncEnumerable<Subject> ListSubjectsAsync(string study, CancellationToken cancellationToken = default) =>
        AllPagesAsync(
            token => Subjects.ListSubjectsAsync(
                new() { Parent = study, PageSize = PageSize, PageToken = token }, cancellationToken: cancellationToken),
            page => (page.Subjects, page.NextPageToken));

    /// <summary>Every recording of a subject, by name. The subject <c>studies/STUDY/subjects/-</c> means all.</summary>
    public IAsyncEnumerable<Recording> ListRecordingsAsync(
        string subject, CancellationToken cancellationToken = default) =>
        AllPagesAsync(
            token => Recordings.ListRecordingsAsync(
                new() { Parent = subject, PageSize = PageSize, PageToken = token },
                cancellationToken: cancellationToken),
            page => (page.Recordings, page.NextPageToken));

    /// <summary>Every result of a study, a subject or a recording, oldest first.</summary>
    public IAsyncEnumerable<Result> ListResultsAsync(string parent, CancellationToken cancellationToken = default) =>
        FindResultsAsync(new() { Parent = parent }, cancellationToken);

    /// <summary>Every page of a request, which can ask for one state or for a smaller view.</summary>
    public IAsyncEnumerable<Result> FindResultsAsync(
        ListResultsRequest request, CancellationToken cancellationToken = default) =>
        AllPagesAsync(
            token => Results.ListResultsAsync(
                new(request) { PageSize = PageSize, PageToken = token }, cancellationToken: cancellationToken),
            page => (page.Results, page.NextPageToken));

    /// <summary>Every correction of a study, a subject or a recording, oldest first.</summary>
    public IAsyncEnumerable<Correction> ListCorrectionsAsync(
        string parent, CancellationToken cancellationToken = default) =>
        AllPagesAsync(
            token => Corrections.ListCorrectionsAsync(
                new() { Parent = parent, PageSize = PageSize, PageToken = token },
                cancellationToken: cancellationToken),
            page => (page.Corrections, page.NextPageToken));

    private static async IAsyncEnumerable<TItem> AllPagesAsync<TPage, TItem>(
        Func<string, AsyncUnaryCall<TPage>> fetch, Func<TPage, (IEnumerable<TItem> Items, string NextToken)> open)
    {
        var token = "";
        do
        {
            (var items, token) = open(await fetch(token).ConfigureAwait(false));
            foreach (var item in items)
            {
                yield return item;
            }
        }
        while (token.Length > 0);
    }
}

using CardioMesh.Hosting;
using CardioMesh.V1;
using Google.Rpc;
using Grpc.Core;
using Grpc.Net.Client;

namespace CardioMesh.EndToEnd.Tests.Mesh;

/// <summary>The generated stubs, with none of the client library's retries to hide what the server says.</summary>
public sealed class Api(Uri address, string key = null) : IDisposable
{
    public GrpcChannel Channel { get; } = GrpcChannel.ForAddress(address, new GrpcChannelOptions
    {
        Credentials = key is null ? null : BearerKey.Credentials(address, key),
        UnsafeUseInsecureChannelCallCredentials = true,
        MaxReconnectBackoff = TimeSpan.FromSeconds(1),
    });

    public AccessService.AccessServiceClient Access => new(Channel);

    public StudyService.StudyServiceClient Studies => new(Channel);

    public SubjectService.SubjectServiceClient Subjects => new(Channel);

    public RecordingService.RecordingServiceClient Recordings => new(Channel);

    public IngestService.IngestServiceClient Ingest => new(Channel);

    public ResultService.ResultServiceClient Results => new(Channel);

    public CorrectionService.CorrectionServiceClient Corrections => new(Channel);

    public QueueService.QueueServiceClient Queue => new(Channel);

    public WatchService.WatchServiceClient Watch => new(Channel);

    public static CallOptions Call => new(cancellationToken: TestContext.Current.CancellationToken);

    public static string SubjectOf(string name) => name.Split("/recordings/")[0];

    public static string NewId() => $"id{Guid.NewGuid():N}";

    /// <summary>The code and reason with which a call fails.</summary>
    public static async Task<(StatusCode Code, string Reason)> RefusalOf<T>(AsyncUnaryCall<T> call)
    {
        var failure = await Assert.ThrowsAsync<RpcException>(() => call.ResponseAsync);
        return (failure.StatusCode, failure.GetRpcStatus()?.GetDetail<ErrorInfo>()?.Reason);
    }

    public async Task<string> NewStudyAsync(params Rule[] rules) =>
        (await Studies.CreateStudyAsync(
            new() { StudyId = NewId(), Study = new() { Plan = new() { Rules = { rules } } } }, Call)).Name;

    public async Task<ApiKey> NewKeyAsync(string role, string study = "", string site = "") =>
        await Access.CreateApiKeyAsync(
            new() { ApiKey = new() { Role = role, Study = study.Split('/')[^1], Site = site } }, Call);

    /// <summary>A recording of a new subject.</summary>
    public async Task<string> NewRecordingAsync(string study, string site = "")
    {
        var subject = await Subjects.CreateSubjectAsync(
            new()
            {
                Parent = study,
                SubjectId = $"{site}{(site is "" ? "" : "-")}{NewId()}",
                Subject = new() { Site = site },
            }, Call);
        return (await Recordings.CreateRecordingAsync(new() { Parent = subject.Name, RecordingId = "visit" }, Call))
            .Name;
    }

    /// <summary>Sends batches on one stream, and returns the answers.</summary>
    public async Task<List<IngestResponse>> SendAsync(IEnumerable<IngestRequest> requests)
    {
        using var stream = Ingest.Ingest(Call);
        var answers = stream.ResponseStream.ReadAllAsync().ToListAsync();
        foreach (var request in requests)
        {
            await stream.RequestStream.WriteAsync(request);
        }

        await stream.RequestStream.CompleteAsync();
        return await answers;
    }

    public Task<List<IngestResponse>> SendAsync(string recording, params IEnumerable<Batch> batches) =>
        SendAsync(batches.Select(batch => new IngestRequest { Recording = recording, Batch = batch }));

    public async Task<List<Batch>> StoredBatchesAsync(string recording)
    {
        using var stream = Recordings.ReadBatches(new() { Name = recording }, Call);
        return await stream.ResponseStream.ReadAllAsync().Select(response => response.Batch).ToListAsync();
    }

    public async Task<Recording> GetAsync(string recording) =>
        await Recordings.GetRecordingAsync(new() { Name = recording }, Call);

    public async Task CloseAsync(string recording) =>
        await Recordings.CloseRecordingAsync(new() { Name = recording }, Call);

    /// <summary>The recording's results, once none is pending.</summary>
    public async Task<IList<Result>> SettledResultsAsync(string recording)
    {
        await Eventually.TrueAsync(
            async () => (await GetAsync(recording)).PendingAnalyses == 0, "no analysis is pending");
        return (await Results.ListResultsAsync(new() { Parent = recording, PageSize = 1000 }, Call)).Results;
    }

    public async Task<List<Result>> CurrentResultsAsync(string recording) =>
    [
        .. (await SettledResultsAsync(recording)).Where(result => result.State == ResultState.Current)
            .OrderBy(result => result.Rule.Id, StringComparer.Ordinal)
            .ThenBy(result => result.TriggerTime),
    ];

    public async Task<Correction> CorrectAsync(string parent, Setting after) =>
        await Corrections.CreateCorrectionAsync(new() { Parent = parent, Correction = new() { After = after } }, Call);

    public async Task<Correction> UndoAsync(Correction correction) =>
        await Corrections.UndoCorrectionAsync(new() { Name = correction.Name }, Call);

    /// <param name="name">Of the subject, or of one of its recordings.</param>
    public async Task SetAttributesAsync(string name, SubjectAttributes attributes) =>
        await Subjects.UpdateSubjectAsync(
            new() { Subject = new() { Name = SubjectOf(name), Attributes = attributes } }, Call);

    public void Dispose() => Channel.Dispose();
}

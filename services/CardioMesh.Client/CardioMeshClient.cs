using CardioMesh.Client.Retries;
using CardioMesh.V1;
using Grpc.Core;
using Grpc.Core.Interceptors;

namespace CardioMesh.Client;

/// <summary>
/// A CardioMesh server, seen through restarts and broken connections: calls are tried again, and streams continue where
/// they stopped. A call that fails for good throws <see cref="RpcException"/>. One client serves any number of threads.
/// </summary>
public sealed partial class CardioMeshClient
{
    /// <summary>Give this to OpenTelemetry's <c>AddSource</c> to export the client's spans.</summary>
    public const string ActivitySourceName = "CardioMesh.Client";

    private readonly CardioMeshClientOptions options;
    private readonly Patience patience;

    /// <param name="channel">Stays the caller's to dispose.</param>
    public CardioMeshClient(ChannelBase channel, CardioMeshClientOptions? options = null)
        : this(channel.CreateCallInvoker(), options)
    {
    }

    /// <param name="invoker">A channel's invoker, with any interceptors of the caller's.</param>
    public CardioMeshClient(CallInvoker invoker, CardioMeshClientOptions? options = null)
    {
        this.options = options ?? new();
        this.options.Check();
        patience = new Patience(this.options);
        Invoker = invoker.Intercept(WithKey).Intercept(new RetryInterceptor(patience));
    }

    /// <summary>
    /// For the generated client of any other service. It sends the key and retries unary calls, so use it only for
    /// calls that are safe to repeat.
    /// </summary>
    public CallInvoker Invoker { get; }

    /// <summary>
    /// The study service, with retries on its unary calls. Give a creation a request id, since it may be repeated.
    /// </summary>
    public StudyService.StudyServiceClient Studies => new(Invoker);

    /// <summary>The subject service, with retries as for <see cref="Studies"/>.</summary>
    public SubjectService.SubjectServiceClient Subjects => new(Invoker);

    /// <summary>The recording service, with retries as for <see cref="Studies"/>.</summary>
    public RecordingService.RecordingServiceClient Recordings => new(Invoker);

    /// <summary>The result service, with retries.</summary>
    public ResultService.ResultServiceClient Results => new(Invoker);

    /// <summary>The correction service, with retries as for <see cref="Studies"/>.</summary>
    public CorrectionService.CorrectionServiceClient Corrections => new(Invoker);

    /// <summary>The service that lists and cancels due analyses, with retries.</summary>
    public QueueService.QueueServiceClient Queue => new(Invoker);

    /// <summary>A session for sending batches. It connects when the first one is written.</summary>
    public IngestSession OpenSession() => new(this, new(Invoker), patience, options.MaxUnacknowledgedBatches);

    /// <summary>Closes a recording, which makes its planned analyses due. Flush its writers first.</summary>
    /// <returns>All the recording's results, once those analyses have finished.</returns>
    public async Task<IReadOnlyList<Result>> CloseAndWaitAsync(
        string recording, CancellationToken cancellationToken = default)
    {
        await Recordings.CloseRecordingAsync(new() { Name = recording }, cancellationToken: cancellationToken)
            .ConfigureAwait(false);
        return await WaitForResultsAsync(recording, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>
    /// Waits until no analysis of the recording is due, and returns all its results, oldest first. Superseded ones are
    /// among them: see <see cref="ResultStates.IsCurrent"/>.
    /// </summary>
    public async Task<IReadOnlyList<Result>> WaitForResultsAsync(
        string recording, CancellationToken cancellationToken = default)
    {
        var pauseMilliseconds = 20;
        while ((await GetRecordingAsync(recording, cancellationToken).ConfigureAwait(false)).PendingAnalyses > 0)
        {
            await Task.Delay(pauseMilliseconds, cancellationToken).ConfigureAwait(false);
            pauseMilliseconds = Math.Min(2 * pauseMilliseconds, 500);
        }

        return await ListResultsAsync(recording, cancellationToken).ToListAsync(cancellationToken)
            .ConfigureAwait(false);
    }

    internal Task<Recording> GetRecordingAsync(string name, CancellationToken cancellationToken) =>
        Recordings.GetRecordingAsync(new() { Name = name }, cancellationToken: cancellationToken).ResponseAsync;

    // A copy, because the caller's headers are used again by each attempt.
    private Metadata WithKey(Metadata headers) =>
        options.CurrentKey is { } key ? [.. headers, new("authorization", $"Bearer {key}")] : headers;
}

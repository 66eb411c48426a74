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
    private readonly CallInvoker invoker;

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
        this.invoker = invoker.Intercept(new RetryInterceptor(patience));
    }

    /// <summary>
    /// The study service, with retries on its unary calls. Give a creation a request id, since it may be repeated.
    /// </summary>
    public StudyService.StudyServiceClient Studies => new(invoker);

    /// <summary>The subject service, with retries as for <see cref="Studies"/>.</summary>
    public SubjectService.SubjectServiceClient Subjects => new(invoker);

    /// <summary>The recording service, with retries as for <see cref="Studies"/>.</summary>
    public RecordingService.RecordingServiceClient Recordings => new(invoker);

    /// <summary>The result service, with retries.</summary>
    public ResultService.ResultServiceClient Results => new(invoker);

    /// <summary>A session for sending batches. It connects when the first one is written.</summary>
    public IngestSession OpenSession() => new(this, new(invoker), patience, options.MaxUnacknowledgedBatches);

    /// <summary>Closes a recording, which makes its planned analyses due. Flush its writers first.</summary>
    /// <returns>All the recording's results, once those analyses have finished.</returns>
    public async Task<IReadOnlyList<Result>> CloseAndWaitAsync(
        string recording, CancellationToken cancellationToken = default)
    {
        await Recordings.CloseRecordingAsync(new() { Name = recording }, cancellationToken: cancellationToken)
            .ConfigureAwait(false);
        return await WaitForResultsAsync(recording, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Waits until no analysis of the recording is due, and returns all its results, oldest first.</summary>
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
}

using Grpc.Core;

namespace CardioMesh.Client;

/// <summary>Who a <see cref="CardioMeshClient"/> is, how long it waits, and how much it holds.</summary>
public sealed record CardioMeshClientOptions
{
    /// <summary>An API key or token, sent with every call as <c>authorization: Bearer</c>. Default: none.</summary>
    public string? Key { get; init; }

    /// <summary>
    /// In place of <see cref="Key"/>, gives the token that is valid now. It is asked for every call, from any thread,
    /// so it should return a cached one. A call or stream whose token has run out goes on with the new one.
    /// Default: none.
    /// </summary>
    public Func<string?>? KeySource { get; init; }

    /// <summary>How long to keep trying a server that has never answered. Default: 5 seconds.</summary>
    public TimeSpan ConnectTimeout { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>
    /// How long to wait for a server that has answered before to come back. Default: 10 minutes.
    /// <see cref="TimeSpan.MaxValue"/> waits for ever.
    /// </summary>
    public TimeSpan OutageTimeout { get; init; } = TimeSpan.FromMinutes(10);

    /// <summary>
    /// How long an acknowledgement or other answer may take before it is asked again. Default: 30 seconds.
    /// </summary>
    public TimeSpan ResponseTimeout { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>How many batches a stream holds for resending. Past this, writing waits. Default: 256.</summary>
    public int MaxUnacknowledgedBatches { get; init; } = 256;

    /// <summary>Told when an operation starts to wait for a server that had answered before. Default: nobody.</summary>
    public Action<RpcException>? OnOutage { get; init; }

    internal string? CurrentKey => (KeySource is null ? Key : KeySource())?.Trim() is [_, ..] key ? key : null;

    /// <summary>Gives no values, so that the key never reaches a log.</summary>
    public override string ToString() => nameof(CardioMeshClientOptions);

    internal void Check()
    {
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(ConnectTimeout, TimeSpan.Zero);
        ArgumentOutOfRangeException.ThrowIfLessThan(OutageTimeout, TimeSpan.Zero);
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(ResponseTimeout, TimeSpan.Zero);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(ResponseTimeout, TimeSpan.FromDays(1));
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(MaxUnacknowledgedBatches);
    }
}

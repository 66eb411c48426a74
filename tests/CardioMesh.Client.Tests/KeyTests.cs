using Google.Protobuf.WellKnownTypes;
using Google.Rpc;
using Grpc.Core;

namespace CardioMesh.Client.Tests;

public sealed class KeyTests : IAsyncDisposable
{
    private readonly ScriptedServer server = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public ValueTask DisposeAsync() => server.DisposeAsync();

    [Fact]
    public async Task The_key_goes_with_every_attempt_and_a_rate_limit_is_waited_out_but_a_size_limit_is_not()
    {
        var seen = new List<string>();
        server.BeforeAnswer = call =>
        {
            seen.Add(call.RequestHeaders.GetValue("authorization"));
            var info = new ErrorInfo { Reason = seen.Count < 3 ? "BUSY" : "LIMIT_EXCEEDED" };
            var status = new Google.Rpc.Status { Code = (int)Code.ResourceExhausted, Details = { Any.Pack(info) } };
            throw status.ToRpcException();
        };
        var options = new CardioMeshClientOptions { Key = "made-up" };
        var client = await server.StartAsync(options);

        await Assert.ThrowsAsync<RpcException>(() => client.ListResultsAsync("s", Token).ToListAsync(Token).AsTask());

        Assert.Equal(Enumerable.Repeat("Bearer made-up", 3), seen);
        Assert.DoesNotContain("made-up", options.ToString());
    }

    [Fact]
    public async Task A_site_creates_a_new_subject_and_is_denied_that_of_another_site()
    {
        var client = await server.StartAsync();

        var created = await client.EnsureSubjectAsync("studies/s", "p1", cancellationToken: Token);
        var denied = await Assert.ThrowsAsync<RpcException>(
            () => client.EnsureSubjectAsync("studies/s", "taken", cancellationToken: Token));

        Assert.Equal(("studies/s/subjects/p1", "Not yours."), (created.Name, denied.Status.Detail));
    }
}

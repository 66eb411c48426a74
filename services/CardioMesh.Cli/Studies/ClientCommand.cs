using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Client;
using CardioMesh.Hosting.Telemetry;
using CardioMesh.Server;
using CardioMesh.Transfer;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Cli.Studies;

/// <summary>A command that talks to a server through <see cref="CardioMeshClient"/>.</summary>
internal abstract class ClientCommand : LeafCommand
{
    private const string ExampleServer = "--server http://127.0.0.1:5050";

    private readonly ServerOption server = new() { Required = true };
    private readonly JsonOption json = new();
    private readonly NumberOption wait = new("--wait", "SECONDS", min: 0, max: 1e9)
    {
        Description = "How long to wait for a server that goes away.",
        DefaultValueFactory = _ => new CardioMeshClientOptions().OutageTimeout.TotalSeconds,
    };

    /// <param name="example">The arguments of a typical call, without the server.</param>
    protected ClientCommand(string name, string description, string example)
        : base(name, description, $"{example} {ExampleServer}")
    {
        AddOptions(server, wait, json);
        SetAction(ConnectAndRunAsync);
    }

    /// <summary>Whether it starts its calls again by itself, and so waits for a server without end.</summary>
    protected virtual bool OutlastsOutages => false;

    /// <returns>The exit code.</returns>
    protected abstract Task<int> RunAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken);

    /// <summary>Prints the message as JSON if that was asked for, and otherwise for a person.</summary>
    protected void Print(ParseResult parsed, IMessage message, Action forPerson) =>
        json.Print(parsed, message, _ => forPerson());

    /// <summary>Shows the operation's stage until it ends.</summary>
    protected static async Task<TResponse> WaitAsync<TResponse>(
        CardioMeshClient client, Operation operation, CancellationToken cancellation)
        where TResponse : IMessage, new()
    {
        var stage = "";
        await using var progress = new ProgressLine(() => stage);
        return await Operations.WaitAsync<TResponse>(client.Invoker, operation, now => stage = now, cancellation);
    }

    private async Task<int> ConnectAndRunAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        var seconds = parsed.GetValue(wait).GetValueOrDefault();
        using var tracing = ClientTracing.Start();
        using var channel = ServerOption.Connect(parsed.GetValue(server)!, sendsKey: false);
        var options = new CardioMeshClientOptions
        {
            KeySource = () => Settings.Key,
            OutageTimeout = TimeSpan.FromSeconds(seconds),
            OnOutage = _ => Terminal.Note(
                $"The server is not answering. Waiting {(OutlastsOutages ? "" : $"up to {seconds} s ")}for it."),
        };
        return await RunAsync(new CardioMeshClient(channel, options), parsed, cancellationToken);
    }
}

using System.CommandLine;
using System.Net;
using CardioMesh.Cli.Output;

namespace CardioMesh.Cli.Serving;

internal sealed class ServeCommand : ICommandGroup
{
    private readonly Option<string?> data = new("--data")
    {
        Description = "The folder of the database. Default: ./cardiomesh-data.",
        HelpName = "DIR",
    };

    private readonly Option<int?> grpcPort = Port("--grpc-port", "The port for gRPC; 0 takes a free one. Default: 5050.");
    private readonly Option<int?> httpPort = Port("--http-port", "The port for JSON, health and metrics. Default: 5080.");

    public IEnumerable<Command> Commands()
    {
        var command = new Command("serve", "Run the server.\n\nExample: cardiomesh serve --data trial-data")
        {
            data, grpcPort, httpPort,
        };
        command.SetAction(RunAsync);
        yield return command;
    }

    private static Option<int?> Port(string name, string description)
    {
        var option = new Option<int?>(name) { Description = description, HelpName = "N" };
        option.Validators.Add(given =>
        {
            if (given.Tokens is [var token] && int.TryParse(token.Value, out var port) && port is < 0 or > IPEndPoint.MaxPort)
            {
                given.AddError($"{name} must be from 0 to {IPEndPoint.MaxPort}.");
            }
        });
        return option;
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        var configured = Settings.Read<ServerSettings>();
        var settings = configured with
        {
            DataFolder = parsed.GetValue(data) ?? configured.DataFolder,
            GrpcPort = parsed.GetValue(grpcPort) ?? configured.GrpcPort,
            HttpPort = parsed.GetValue(httpPort) ?? configured.HttpPort,
        };

        await using var server = await EmbeddedServer.StartAsync(settings, cancellationToken);
        Terminal.Line($"gRPC on {server.GrpcAddress}");
        Terminal.Line($"HTTP on {server.HttpAddress}");
        Terminal.Line($"Data in {Path.GetFullPath(settings.DataFolder)}");
        await server.WaitForShutdownAsync(cancellationToken);
    }
}

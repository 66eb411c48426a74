using System.CommandLine;
using System.Net;
using CardioMesh.Analyses;
using CardioMesh.Cli.Output;
using CardioMesh.Server;

namespace CardioMesh.Cli;

internal sealed class ServeCommand : LeafCommand
{
    private readonly Option<string?> data = new("--data")
    {
        Description = "The folder of the database. Default: ./cardiomesh-data.",
        HelpName = "DIR",
    };

    private readonly Option<string?> role = new("--role")
    {
        Description = "The parts to run: gateway, silo, kinetics, fir, spectral, prediction, tilt. Default: all.",
        HelpName = "ROLE,...",
    };

    private readonly Option<string?> address = new("--address")
    {
        Description = "The IP address to listen on. Default: 127.0.0.1. Any other needs keys.",
        HelpName = "IP",
    };

    private readonly Option<int?> grpcPort = Port(
        "--grpc-port", "The port for gRPC; 0 takes a free one. Default: 5050.");
    private readonly Option<int?> httpPort = Port(
        "--http-port", "The port for pages, JSON, health and metrics. Default: 5080.");

    public ServeCommand()
        : base("serve", "Run the server.", example: "serve --data trial-data")
    {
        AddOptions(data, grpcPort, httpPort, role, address);
        SetAction(RunAsync);
    }

    private static Option<int?> Port(string name, string description)
    {
        var option = new Option<int?>(name) { Description = description, HelpName = "N" };
        option.Validators.Add(given =>
        {
            if (given.Tokens is [var token] && int.TryParse(token.Value, out var port)
                && port is < 0 or > IPEndPoint.MaxPort)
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
            Role = parsed.GetValue(role) ?? configured.Role,
            Address = parsed.GetValue(address) ?? configured.Address,
            DataFolder = parsed.GetValue(data) ?? configured.DataFolder,
            GrpcPort = parsed.GetValue(grpcPort) ?? configured.GrpcPort,
            HttpPort = parsed.GetValue(httpPort) ?? configured.HttpPort,
        };

        await using var server = await RunningServer.StartAsync(settings, AnalysisCatalog.Default, cancellationToken);
        Terminal.Line($"gRPC on {server.GrpcAddress}");
        Terminal.Line($"HTTP on {server.HttpAddress}");
        if (settings.UsesSqlite)
        {
            Terminal.Line($"Data in {settings.SqlitePath}");
        }

        await server.WaitForShutdownAsync(cancellationToken);
    }
}

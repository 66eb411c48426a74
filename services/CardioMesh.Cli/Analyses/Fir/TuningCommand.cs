using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Reports;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Cli.Analyses.Fir;

/// <summary>
/// A subcommand of <c>fir-tune</c>: one request, answered here or on a server, and shown as its report's tables.
/// </summary>
internal abstract class TuningCommand<TRequest> : LeafCommand
    where TRequest : new()
{
    private readonly OptionBindings<TRequest> flags;
    private readonly JsonOption json = new();
    private readonly ServerOption server = new();
    private readonly ReportOptions reportOptions = new();

    protected TuningCommand(string name, string description, string example, OptionBindings<TRequest> flags)
        : base(name, description, $"fir-tune {example}")
    {
        this.flags = flags;
        AddOptions([.. flags.Options, json, .. reportOptions.All, server]);
        SetAction(RunAsync);
    }

    /// <param name="remote">Null to compute here.</param>
    protected abstract Task<IMessage> AnswerAsync(
        TRequest request, ParseResult parsed, FirService.FirServiceClient? remote, CancellationToken cancellation);

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var files = reportOptions.Read(parsed, [Name]);
        using var channel = server.Connect(parsed);
        var remote = channel?.CreateCallInvoker() is { } invoker ? new FirService.FirServiceClient(invoker) : null;
        var response = await AnswerAsync(flags.Read(parsed), parsed, remote, cancellation);
        var report = Report.Of(response);
        files?.Add(Name, report);
        files?.Write();
        json.Print(parsed, response, _ =>
        {
            Terminal.Tables(report.Tables);
            Terminal.Warnings(report.Warnings);
        });
    }
}

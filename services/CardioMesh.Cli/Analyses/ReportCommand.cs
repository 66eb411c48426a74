using System.CommandLine;
using CardioMesh.Analyses.Options;
using CardioMesh.Cli.Output;
using CardioMesh.Reports;
using Google.Protobuf;
using Grpc.Core;

namespace CardioMesh.Cli.Analyses;

/// <summary>One request, answered here or on a server, and shown as its report.</summary>
internal abstract class ReportCommand<TResponse> : LeafCommand
    where TResponse : IMessage
{
    private readonly OptionFlags? flags;
    private readonly JsonOption json = new();
    private readonly ServerOption server = new();
    private readonly ReportOptions reports = new();

    /// <param name="request">The options that make up the request, if any do.</param>
    protected ReportCommand(string name, string description, string example, IOptionSet? request = null)
        : base(name, description, example)
    {
        flags = request is null ? null : new(request);
        AddOptions([.. flags?.All ?? [], json, .. reports.All, server]);
        SetAction(RunAsync);
    }

    protected abstract Task<TResponse> AnswerAsync(ParseResult parsed, CallInvoker services, CallOptions call);

    protected abstract Report Describe(TResponse response);

    protected virtual IEnumerable<ReportTable> Summarize(TResponse response) => Describe(response).Tables;

    protected TRequest Read<TRequest>(ParseResult parsed) => (TRequest)flags!.Read(parsed);

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var files = reports.Read(parsed, [Name]);
        var response = await AnswerAsync(parsed, server.Services(parsed), new(cancellationToken: cancellation));
        OptionFlags.VocabularyOf(parsed).Reword(response);
        files?.Add(Name, Describe(response).About(response));
        files?.Write();
        json.Print(parsed, response, _ =>
        {
            Terminal.Tables(Summarize(response));
            Terminal.Quality(response);
        });
    }
}

using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Cli.Studies.Results;
using CardioMesh.Client;
using CardioMesh.Transfer;
using CardioMesh.V1;

namespace CardioMesh.Cli.Studies;

internal sealed class ListRecordingsCommand : ClientCommand
{
    private readonly ScopeOptions scope;

    public ListRecordingsCommand()
        : base(
            "list",
            "List recordings, and what each source has delivered.",
            example: "recordings list --study trial") => scope = ScopeOptions.OfAnyPart(this);

    protected override async Task<int> RunAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        var recordings = await scope.Read(parsed).FindRecordingsAsync(client, cancellationToken);
        Print(parsed, new ListRecordingsResponse { Recordings = { recordings } }, () =>
            Terminal.Table(
                ["subject", "recording", "state", "sources", "channels", "samples"], recordings.Select(Row)));
        return 0;
    }

    private static string[] Row(Recording recording)
    {
        var ids = Scope.Of(recording.Name);
        var channels = recording.Sources.SelectMany(source => source.Channels).ToList();
        return
        [
            ids.Subject!,
            ids.Recording!,
            recording.Retracted ? "retracted" : recording.CloseTime is null ? "open" : "closed",
            string.Join(
                ", ", recording.Sources.Select(source => source.Retracted ? $"{source.Id} (retracted)" : source.Id)),
            $"{channels.Count}",
            $"{channels.Sum(channel => channel.Count):N0}",
        ];
    }
}

internal sealed class CloseRecordingCommand : ClientCommand
{
    private readonly ScopeOptions scope;

    public CloseRecordingCommand()
        : base(
            "close",
            "Close a recording, and print its current results.",
            example: "recordings close --study trial --subject p1 --recording visit-1") =>
        scope = ScopeOptions.OfRecording(this);

    protected override async Task<int> RunAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        var name = scope.Read(parsed).Name;
        var results = (await client.CloseAndWaitAsync(name, cancellationToken)).Where(ResultStates.IsCurrent).ToList();
        Print(parsed, new ListResultsResponse { Results = { results } }, () =>
        {
            Terminal.Line($"Closed {name}.");
            ResultOutput.Print(results);
        });
        return ResultOutput.ReportFailures(results);
    }
}

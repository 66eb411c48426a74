using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Client;
using CardioMesh.Core;
using CardioMesh.Reports;
using CardioMesh.V1;

namespace CardioMesh.Cli.Studies.Corrections;

internal sealed class ListCorrectionsCommand : ClientCommand
{
    private readonly ScopeOptions scope;

    public ListCorrectionsCommand()
        : base(
            "list", "List the corrections of a study, a subject or a recording.", "corrections list --study trial") =>
        scope = ScopeOptions.OfAnyPart(this);

    protected override async Task<int> RunAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        var all = await client.ListCorrectionsAsync(scope.Read(parsed).Name, cancellationToken)
            .ToListAsync(cancellationToken);
        Print(parsed, new ListCorrectionsResponse { Corrections = { all } }, () =>
            Terminal.Table(["correction", "recording", "time", "by", "what", "reason"], all.Select(Row)));
        return 0;
    }

    private static string[] Row(Correction correction) =>
    [
        correction.Name,
        correction.Recording is "" ? "" : ResourceName.ParseRecording(correction.Recording).Id,
        $"{correction.CreateTime.ToDateTime():u}",
        correction.Caller,
        CorrectionText.Describe(correction) + (correction.UndoneBy is "" ? "" : " (undone)"),
        correction.Reason,
    ];
}

internal sealed class UndoCommand : ClientCommand
{
    private readonly Argument<string> name =
        new("NAME") { Description = "The correction's name, as 'corrections list' shows it." };
    private readonly ReasonOption reason = new();

    public UndoCommand()
        : base(
            "undo", "Put back what a correction replaced.", "corrections undo studies/trial/subjects/p1/corrections/1")
    {
        Add(name);
        Add(reason);
    }

    protected override async Task<int> RunAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        var request = new UndoCorrectionRequest { Name = parsed.GetRequiredValue(name), Reason = reason.Read(parsed) };
        var undo = await client.Corrections.UndoCorrectionAsync(request, cancellationToken: cancellationToken);
        Print(parsed, undo, () => Terminal.Line(CorrectionText.Line(undo)));
        return 0;
    }
}

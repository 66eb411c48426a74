using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Client;
using CardioMesh.Transfer;
using CardioMesh.V1;

namespace CardioMesh.Cli.Studies;

internal sealed class CreateStudyCommand : ClientCommand
{
    private readonly Option<string> title = new("--title") { Description = "A title for people.", HelpName = "TEXT" };
    private readonly ScopeOptions scope;

    public CreateStudyCommand()
        : base(
            "create",
            "Create a study.",
            example: "studies create --study trial")
    {
        scope = ScopeOptions.OfStudy(this);
        Add(title);
    }

    protected override async Task<int> RunAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        var request = new CreateStudyRequest
        {
            StudyId = scope.Read(parsed).Study,
            Study = new Study { DisplayName = parsed.GetValue(title) ?? "" },
            RequestId = Guid.NewGuid().ToString(),
        };
        var study = await client.Studies.CreateStudyAsync(request, cancellationToken: cancellationToken);
        Print(parsed, study, () => Terminal.Line($"Created {study.Name}."));
        return 0;
    }
}

internal sealed class ListStudiesCommand() : ClientCommand("list", "List the studies.", example: "studies list")
{
    protected override async Task<int> RunAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        var studies = await client.ListStudiesAsync(cancellationToken).ToListAsync(cancellationToken);
        Print(parsed, new ListStudiesResponse { Studies = { studies } }, () =>
            Terminal.Table(["study", "title", "rules", "created"], studies.Select(Row)));
        return 0;
    }

    private static string[] Row(Study study) =>
    [
        Scope.Of(study.Name).Study,
        study.DisplayName,
        $"{study.Plan?.Rules.Count ?? 0}",
        $"{study.CreateTime.ToDateTime():u}",
    ];
}

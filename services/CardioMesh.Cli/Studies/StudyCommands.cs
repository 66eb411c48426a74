using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Client;
using CardioMesh.Core.Analyses;
using CardioMesh.Transfer;
using CardioMesh.V1;

namespace CardioMesh.Cli.Studies;

internal sealed class CreateStudyCommand : ClientCommand
{
    private readonly Option<string> title = new("--title") { Description = "A title for people.", HelpName = "TEXT" };
    private readonly Option<string[]> sites = Several("--site", "ID", "One of its sites.");
    private readonly Option<string[]> groups = Several("--group", "TEXT", "One of its groups.");
    private readonly Option<string[]> visits = Several(
        "--visit",
        "ID[=PROTOCOL]",
        $"One of its visits, in order. A protocol ({string.Join(", ", VisitProtocol.All.Select(one => one.Id))}) "
        + "adds its rule to the plan.");
    private readonly ScopeOptions scope;

    public CreateStudyCommand()
        : base(
            "create",
            "Create a study.",
            example: "studies create --study trial --visit pre=step --visit post=step")
    {
        scope = ScopeOptions.OfStudy(this);
        AddOptions(title, sites, groups, visits);
    }

    protected override async Task<int> RunAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        var request = new CreateStudyRequest
        {
            StudyId = scope.Read(parsed).Study,
            Study = new Study
            {
                DisplayName = parsed.GetValue(title) ?? "",
                Sites = { parsed.GetValue(sites) ?? [] },
                Groups = { parsed.GetValue(groups) ?? [] },
                Visits =
                {
                    from visit in parsed.GetValue(visits) ?? []
                    let parts = visit.Split('=', 2)
                    select new StudyVisit { Id = parts[0], Protocol = parts.ElementAtOrDefault(1) ?? "" },
                },
            },
            RequestId = Guid.NewGuid().ToString(),
        };
        var study = await client.Studies.CreateStudyAsync(request, cancellationToken: cancellationToken);
        Print(parsed, study, () => Terminal.Line($"Created {study.Name}."));
        return 0;
    }

    private static Option<string[]> Several(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = $"{description} May be repeated." };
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

using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Cli.Studies;
using CardioMesh.Cli.Studies.Streaming;
using CardioMesh.Client;
using CardioMesh.Core;
using CardioMesh.Transfer;
using CardioMesh.V1;

namespace CardioMesh.Cli.Administration;

internal sealed class CreateSubjectCommand : ClientCommand
{
    private readonly ScopeOptions scope;
    private readonly SubjectOptions attributes = new();
    private readonly ReasonOption reason = new();

    public CreateSubjectCommand()
        : base(
            "create",
            "Enrol a subject, or change its attributes.",
            example: "subjects create --study trial --subject p2 "
            + "--site north")
    {
        scope = ScopeOptions.OfSubject(this);
        AddOptions([.. attributes.All, reason]);
    }

    protected override async Task<int> RunAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        var named = scope.Read(parsed);
        await attributes.EnsureAsync(client, named, inFile: null, parsed, cancellationToken, reason.Read(parsed));
        var subject = await client.Subjects.GetSubjectAsync(
            new() { Name = named.Name }, cancellationToken: cancellationToken);
        Print(parsed, subject, () => Terminal.Line($"Enrolled {subject.Name}."));
        return 0;
    }
}

internal sealed class ListSubjectsCommand : ClientCommand
{
    private readonly ScopeOptions scope;

    public ListSubjectsCommand()
        : base(
            "list",
            "List a study's subjects.",
            example: "subjects list "
            + "--study trial") =>
        scope = ScopeOptions.OfStudy(this);

    protected override async Task<int> RunAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        var subjects = await client.ListSubjectsAsync(scope.Read(parsed).Name, cancellationToken)
            .ToListAsync(cancellationToken);
        Print(parsed, new ListSubjectsResponse { Subjects = { subjects } }, () =>
            Terminal.Table(["subject", "site", "group", "enrolled", "state"], subjects.Select(Row)));
        return 0;
    }

    private static string[] Row(Subject subject) =>
    [
        Scope.Of(subject.Name).Subject!,
        subject.Site,
        subject.Attributes?.Group ?? "",
        $"{subject.CreateTime.ToDateTime():u}",
        subject.Withdrawn ? "withdrawn" : "",
    ];
}

internal sealed class EraseSubjectCommand : ClientCommand
{
    private readonly ScopeOptions scope;
    private readonly Option<bool> yes = new("--yes") { Description = "Confirm that this cannot be undone." };

    public EraseSubjectCommand()
        : base(
            "erase",
            "Remove a subject with every sample, result and correction.",
            example: "subjects erase --study trial --subject p2 --yes")
    {
        scope = ScopeOptions.OfSubject(this);
        Add(yes);
    }

    protected override async Task<int> RunAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        var name = scope.Read(parsed).Name;
        if (!parsed.GetValue(yes))
        {
            throw RefusalException.BadOption("yes", $"Erasing {name} cannot be undone. Add --yes to do it.");
        }

        var erased = await client.Subjects.EraseSubjectAsync(
            new() { Name = name }, cancellationToken: cancellationToken);
        Print(parsed, erased, () => Terminal.Line($"Erased {name}."));
        return 0;
    }
}

using System.CommandLine;
using CardioMesh.Cli.Studies.Results;
using CardioMesh.Core.Results;
using CardioMesh.V1;

namespace CardioMesh.Cli.Studies.Corrections;

internal sealed class RetractCommand : CorrectionCommand
{
    private readonly IdOption source = new("--source", "One of its sources. Default: the whole recording.");
    private readonly ScopeOptions scope;

    public RetractCommand()
        : base("retract", "Take a recording or a source out of results, statistics and exports.", ExampleRecording)
    {
        scope = ScopeOptions.OfRecording(this);
        Add(source);
    }

    protected override (string, Setting) Read(ParseResult parsed)
    {
        var retraction = new Retraction { Source = parsed.GetValue(source) ?? "", Retracted = true };
        return (scope.Read(parsed).Name, new() { Retraction = retraction });
    }
}

internal sealed class MoveCommand : CorrectionCommand
{
    private readonly IdOption to = new("--to", "The subject whose recording it is.") { Required = true };
    private readonly ScopeOptions scope;

    public MoveCommand()
        : base("move", "Move a recording to another subject of the site.", $"--to p2 {ExampleRecording}")
    {
        scope = ScopeOptions.OfRecording(this);
        Add(to);
    }

    protected override (string, Setting) Read(ParseResult parsed) =>
        (scope.Read(parsed).Name, new() { SubjectId = parsed.GetValue(to) });
}

internal sealed class ReopenCommand : CorrectionCommand
{
    private readonly ScopeOptions scope;

    public ReopenCommand()
        : base("reopen", "Let a closed recording take samples again.", ExampleRecording) =>
        scope = ScopeOptions.OfRecording(this);

    protected override (string, Setting) Read(ParseResult parsed) => (scope.Read(parsed).Name, new() { Open = true });
}

internal sealed class ApproveCommand : CorrectionCommand
{
    private readonly ResultArgument result = new();

    public ApproveCommand()
        : base("approve", "Record that you have checked a result.", ResultArgument.Example) => Add(result);

    protected override (string, Setting) Read(ParseResult parsed)
    {
        var (recording, id) = ResultName.Parse(parsed.GetRequiredValue(result));
        return ($"{recording}", new() { Review = new() { ResultId = id, Approved = true } });
    }
}

internal sealed class WithdrawCommand : CorrectionCommand
{
    private readonly ScopeOptions scope;

    public WithdrawCommand()
        : base("withdraw", "Take no more data for a subject, and keep what is stored.", "--study trial --subject p1") =>
        scope = ScopeOptions.OfSubject(this);

    protected override (string, Setting) Read(ParseResult parsed) =>
        (scope.Read(parsed).Name, new() { Withdrawn = true });
}

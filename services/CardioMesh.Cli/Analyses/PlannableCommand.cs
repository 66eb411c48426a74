using System.CommandLine;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Cli.Analyses;

/// <summary>An analysis command whose own options are just those of its request, so they also make a rule.</summary>
internal abstract class PlannableCommand<TOptions, TResponse>(
    string name, string description, string example, OptionBindings<TOptions> flags)
    : AnalysisCommand<TOptions, TResponse>(name, description, example, flags.Options), IPlannableCommand
    where TOptions : new()
    where TResponse : class, IMessage
{
    public IEnumerable<Option> AnalysisOptions => Flags.Options;

    public virtual Trigger DefaultTrigger => Trigger.RecordingClosed;

    protected OptionBindings<TOptions> Flags { get; } = flags;

    public abstract Analysis ToAnalysis(ParseResult parsed);
}

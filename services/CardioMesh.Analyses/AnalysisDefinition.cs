using System.Security.Cryptography;
using CardioMesh.Analyses.Options;
using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Results;
using CardioMesh.Formats;
using CardioMesh.Reports;
using CardioMesh.V1;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace CardioMesh.Analyses;

/// <summary>
/// All that the product knows of one analysis. Its command, its form, its rules in a plan and its reports come from
/// here. Only the options, the call and the report must be given.
/// </summary>
public abstract class AnalysisDefinition<TOptions, TResponse>(AnalysisInfo info) : IAnalysisDefinition
    where TOptions : class, IMessage<TOptions>, new()
    where TResponse : IMessage
{
    public AnalysisInfo Info => info;

    public abstract OptionSet<TOptions> Options { get; }

    IOptionSet IAnalysisDefinition.Options => Options;

    /// <summary>The gRPC service that computes it, which several analyses may share.</summary>
    public virtual AnalysisService? Service => null;

    /// <summary>A simulated visit with a known answer.</summary>
    public virtual IDemoScenario? Simulator => null;

    /// <summary>When a plan can run it, the default first. Empty where no plan can.</summary>
    public virtual IReadOnlyList<Trigger> Triggers => [];

    public virtual IEnumerable<Outcome> Outcomes => [];

    public Analysis.OptionsOneofCase Kind => (Analysis.OptionsOneofCase)(PlanField?.FieldNumber ?? 0);

    public IEnumerable<string> RecordingOptions =>
        Options.All.Where(option => option.IsPerRecording).Select(option => option.Name);

    /// <summary>The name of the estimate that it is run for. Default: its first.</summary>
    protected virtual string MainEstimate => "";

    private FieldDescriptor? PlanField => Analysis.Descriptor.FindFieldByName(info.Name);

    public async Task<IMessage> AnalyzeAsync(FileContents file, IMessage options, AnalysisCall call)
    {
        var response = await CallAsync(file, (TOptions)options, call);
        Notices ofFile = [.. file.Notices];
        ofFile.AddTo(response);
        return response;
    }

    public virtual async Task<Result> CallAsync(Analysis analysis, SignalSet signals, AnalysisCall call)
    {
        var (result, response) = (new Result(), await CallAsync(signals, OptionsOf(analysis), call));
        Result.Descriptor.Fields[info.Name].Accessor.SetValue(result, response);
        return result;
    }

    public Rule ToRule(IMessage options, Trigger trigger, Limits limits)
    {
        var rule = new Rule { Trigger = trigger, Analysis = ToAnalysis(ForRule((TOptions)options)) };
        Check(rule.Analysis, trigger, limits);
        rule.Id = $"{info.Name}-{Convert.ToHexStringLower(SHA256.HashData(rule.ToByteArray()), 0, 4)}";
        return rule;
    }

    public void Check(Analysis analysis, Trigger trigger, Limits limits)
    {
        var options = Options.Complete(OptionsOf(analysis));
        OptionCheck.Require(
            trigger == Trigger.Unspecified || Triggers.Contains(trigger),
            "trigger",
            $"{info.Title} runs {string.Join(" or ", Triggers.Select(TriggerWords.Describe))}. Choose that `trigger`.");
        CheckRule(options, trigger, limits);
    }

    public ChannelNeeds Channels(Analysis analysis) => Channels(Options.Complete(OptionsOf(analysis)));

    public IEnumerable<Milestone> Milestones(Analysis analysis, Trigger trigger, double after) =>
        Milestones(OptionsOf(analysis), after);

    public virtual bool TryExclude(Analysis analysis, Exclusion exclusion) => false;

    Report IAnalysisDefinition.Describe(IMessage response, SignalSet? signals) =>
        Describe((TResponse)response, signals).About(response) with { Headline = Headline((TResponse)response) };

    IEnumerable<ReportTable> IAnalysisDefinition.Summarize(IMessage response) => Summarize((TResponse)response);

    IEnumerable<ResultRow> IAnalysisDefinition.Rows(IMessage response) => Rows((TResponse)response);

    string IAnalysisDefinition.Headline(IMessage response) => Headline((TResponse)response);

    IEnumerable<Signal> IAnalysisDefinition.FittedCurves(IMessage response) => FittedCurves((TResponse)response);

    IMessage IAnalysisDefinition.Proposals(IMessage response) => Proposals((TResponse)response);

    /// <summary>Gets the response, for a file, an upload and a rule alike.</summary>
    /// <param name="given">Without defaults, which the service fills in.</param>
    protected abstract Task<TResponse> CallAsync(SignalSet signals, TOptions given, AnalysisCall call);

    /// <summary>For a file or an upload, which says more than its samples do.</summary>
    protected virtual Task<TResponse> CallAsync(FileContents file, TOptions given, AnalysisCall call) =>
        CallAsync(file.Signals, ForFile(given, file), call);

    /// <summary>The figure, tables and methods. Warnings, options and provenance are added for it.</summary>
    /// <param name="signals">The analysis's input. Null where only the stored response is at hand.</param>
    protected abstract Report Describe(TResponse response, SignalSet? signals);

    /// <summary>What a terminal shows. Default: the report's tables.</summary>
    protected virtual IEnumerable<ReportTable> Summarize(TResponse response) => Describe(response, null).Tables;

    /// <summary>What <c>--csv</c> writes after the file's name. Default: one row with every estimate.</summary>
    protected virtual IEnumerable<ResultRow> Rows(TResponse response) =>
        [ResultRow.Of(ResultFields.Estimates(response))];

    /// <summary>The finding in a few words, for a list of results.</summary>
    protected virtual string Headline(TResponse response) => ResultFields.Estimates(response)
        .Select(each => (Name: each.Path.Split('.')[^1], each.Estimate))
        .OrderBy(each => each.Name != MainEstimate)
        .Select(each => $"{each.Name} {EstimateText.InLine(each.Estimate)}")
        .FirstOrDefault("");

    /// <summary>The fit on the recording's clock, named as the channel that a reviewer sees it over.</summary>
    protected virtual IEnumerable<Signal> FittedCurves(TResponse response) => [];

    /// <summary>
    /// Values for a recording's own options that it has found, and that wait for a person to confirm.
    /// </summary>
    protected virtual TOptions Proposals(TResponse response) => new();

    /// <summary>Adds what a file says beside its samples.</summary>
    protected virtual TOptions ForFile(TOptions given, FileContents file) => given;

    /// <summary>Fixes what must not change while a rule lasts.</summary>
    protected virtual TOptions ForRule(TOptions given) => given;

    /// <summary>Refuses completed options that would do for a file, but not for this trigger.</summary>
    protected virtual void CheckRule(TOptions options, Trigger trigger, Limits limits)
    {
    }

    /// <summary>What a rule sends for these completed options, and what it waits for.</summary>
    protected virtual ChannelNeeds Channels(TOptions options) => new([], []);

    /// <inheritdoc cref="IPlannedAnalysis.Milestones"/>
    protected virtual IEnumerable<Milestone> Milestones(TOptions given, double after) => [];

    protected Analysis ToAnalysis(TOptions options)
    {
        var analysis = new Analysis();
        PlanField!.Accessor.SetValue(analysis, options);
        return analysis;
    }

    private TOptions OptionsOf(Analysis analysis) => (TOptions)PlanField!.Accessor.GetValue(analysis);
}

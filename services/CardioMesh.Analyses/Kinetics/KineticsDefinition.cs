using CardioMesh.Analyses.Options;
using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Signals;
using CardioMesh.Formats;
using CardioMesh.Kinetics;
using CardioMesh.Reports;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Analyses.Kinetics;

public sealed class KineticsDefinition() : AnalysisDefinition<KineticsOptions, FitKineticsResponse>(new(
    KineticsAnalysis.Name,
    "Kinetics",
    "Fit how fast a signal adapts after a step in work rate.",
    "kinetics test.xlsx --onset 360,1080,1800")), IPooledAnalysis
{
    public override OptionSet<KineticsOptions> Options => KineticsOptionSet.Instance;

    public override AnalysisService Service =>
        new("kinetics", typeof(KineticsGrpcService), KineticsAnalysis.Version, nameof(KineticsGrpcService.FitKinetics));

    public override IDemoScenario Simulator => new StepTestScenario();

    public override IReadOnlyList<Trigger> Triggers => [Trigger.RecordingClosed, Trigger.StepFinished];

    public string FilesHelp => "The recordings, each analysed on its own unless they are pooled.";

    public string PoolHelp => "Fit the steps of all the files together, each file with its own onsets.";

    public override IEnumerable<Outcome> Outcomes =>
    [
        new("kinetics.phases[name=primary].tau", "Phase II time constant", IsMain: true),
        new("kinetics.meanResponseTime", "Mean response time", IsMain: true),
        new("kinetics.phases[name=primary].amplitude", "Phase II amplitude", IsMain: true),
        new("kinetics.phases[name=primary].delay", "Phase II time delay"),
        new("kinetics.baseline", "Baseline"),
        new("kinetics.gain", "Functional gain"),
        new("kinetics.phases[name=slow].riseByEnd", "Slow component"),
        new("kinetics.oxygenDeficit", "Oxygen deficit"),
        new("kinetics.endValue", "End-exercise value"),
    ];

    protected override string MainEstimate => "tau";

    public FilePool StartPool(IMessage options, AnalysisCall call)
    {
        var request = new FitKineticsRequest { Options = (KineticsOptions)options };
        var (required, optional) = Channels(Options.Complete(request.Options));
        var client = new KineticsService.KineticsServiceClient(call.Invoker);
        return new(AddAsync, async () => await client.FitKineticsAsync(request, call.Options));

        Task<IEnumerable<string>> AddAsync(string name, FileContents file)
        {
            string[] names = [.. required, .. optional, request.Options.Channel];
            var needed = file.Signals.Channels.Where(signal => names.Any(signal.IsSelectedBy));
            var signals = new SignalSet { Channels = { needed }, Markers = { file.Signals.Markers } };
            request.Recordings.Add(new KineticsRecording { Label = name, Signals = signals });
            return Task.FromResult(Enumerable.Empty<string>());
        }
    }

    /// <summary>As <c>exclude</c>, which gives what the same option gives for a file, and can drop a repeat.</summary>
    public override bool TryExclude(Analysis analysis, Exclusion exclusion)
    {
        var options = Options.Complete(analysis.Kinetics);
        var isOfChannel = exclusion.Channel is "" || exclusion.Channel == options.Channel;
        var touchesRepeat = options.Onsets.Count == 0 || options.Onsets.Any(
            onset => exclusion.To >= onset - options.Baseline && exclusion.From <= onset + options.Duration);
        if (options.Preset is not "" || !touchesRepeat || !isOfChannel)
        {
            return false;
        }

        analysis.Kinetics.Exclude.Add(new TimeInterval { From = exclusion.From, To = exclusion.To });
        return true;
    }

    protected override async Task<FitKineticsResponse> CallAsync(
        SignalSet signals, KineticsOptions given, AnalysisCall call) =>
        await new KineticsService.KineticsServiceClient(call.Invoker)
            .FitKineticsAsync(new() { Signals = signals, Options = given }, call.Options);

    protected override Report Describe(FitKineticsResponse response, SignalSet? signals) => KineticsReport.Of(response);

    protected override IEnumerable<ReportTable> Summarize(FitKineticsResponse response) =>
        KineticsView.Summary(response);

    protected override IEnumerable<ResultRow> Rows(FitKineticsResponse response) => [KineticsView.Row(response)];

    protected override IEnumerable<Signal> FittedCurves(FitKineticsResponse response) =>
        from onset in response.Plot is null ? [] : response.Options.Onsets
        select new Signal
        {
            Name = response.Options.Channel,
            Times = { response.Plot!.Curve.Times.Select(time => onset + time) },
            Values = { response.Plot.Curve.Values.Select(value => (double)value) },
        };

    protected override void CheckRule(KineticsOptions options, Trigger trigger, Limits limits) => OptionCheck.Require(
        trigger != Trigger.StepFinished || options.Onsets.Count > 0,
        "onsets",
        "A fit after each step needs the planned onsets. Give `onsets`.");

    protected override ChannelNeeds Channels(KineticsOptions options) =>
        KineticsInput.Needs(options) with { Markers = options.Onsets.Count == 0 };

    /// <summary>One at the end of each step's window, which pools the steps so far.</summary>
    protected override IEnumerable<Milestone> Milestones(KineticsOptions given, double after)
    {
        var options = Options.Complete(given);
        for (var count = 1; count <= options.Onsets.Count; count++)
        {
            var end = options.Onsets[count - 1] + options.Duration;
            if (end > after)
            {
                var soFar = given.Clone();
                soFar.Onsets.Clear();
                soFar.Onsets.Add(options.Onsets.Take(count));
                yield return new Milestone(end, ToAnalysis(soFar));
            }
        }
    }
}

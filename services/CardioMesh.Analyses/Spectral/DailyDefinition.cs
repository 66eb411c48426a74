using CardioMesh.Analyses.Options;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Gait;
using CardioMesh.Formats;
using CardioMesh.Reports;
using CardioMesh.Spectral.Daily;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Analyses.Spectral;

public sealed class DailyDefinition() : AnalysisDefinition<DailyOptions, AnalyzeDailyResponse>(new(
    DailyAnalysis.Name,
    "Daily life",
    "Compute MNG and activity from unsupervised days.",
    "daily monday.csv tuesday.csv --mass 75")), IPooledAnalysis, ICumulativeAnalysis
{
    private const int Day = DailyAnalysis.SecondsPerDay;

    /// <summary>Closing the recording ends its last day too, unless that has only just begun.</summary>
    private const double Grace = Day - 60;

    public override OptionSet<DailyOptions> Options => DailyOptionSet.Instance;

    public override AnalysisService Service =>
        new("spectral", typeof(DailyGrpcService), DailyAnalysis.Version, nameof(DailyGrpcService.AnalyzeDaily));

    public override IReadOnlyList<Trigger> Triggers => [Trigger.DayEnded, Trigger.RecordingClosed];

    public string FilesHelp => "Days of one person. Without VO2 in them, it is predicted.";

    public override IEnumerable<Outcome> Outcomes =>
    [
        new("daily.mng", "Daily-life MNG", IsMain: true),
        new("daily.activity.activeTime", "Active time (s)"),
        new("daily.activity.walking.totalTime", "Walking time (s)"),
    ];

    protected override string MainEstimate => "mng";

    public FilePool StartPool(IMessage options, AnalysisCall call)
    {
        var days = new DaysOfWear(call);
        return new(
            async (_, file) =>
            {
                await days.AddAsync(file.Signals, ForFile((DailyOptions)options, file));
                return [];
            },
            () => Task.FromResult<IMessage>(days.Response));
    }

    public async Task<Result> CallByPartsAsync(Analysis analysis, IRecordingParts parts, AnalysisCall call) =>
        new() { Daily = await new RecordedDays(analysis.Daily, parts, call).AnalyzeAsync() };

    protected override async Task<AnalyzeDailyResponse> CallAsync(
        SignalSet signals, DailyOptions given, AnalysisCall call)
    {
        var days = new DaysOfWear(call);
        await days.AddAsync(signals, given);
        return days.Response;
    }

    protected override DailyOptions ForFile(DailyOptions given, FileContents file) =>
        !given.HasDayStart && file.StartClock is { } clock ? new(given) { DayStart = -clock.TotalSeconds } : given;

    protected override Report Describe(AnalyzeDailyResponse response, SignalSet? signals) => DailyReport.Of(response);

    protected override IEnumerable<ReportTable> Summarize(AnalyzeDailyResponse response) =>
        [ReportTable.Line($"{response.Options.Output} against hip acceleration"), .. DailyTables.Of(response)];

    protected override IEnumerable<ResultRow> Rows(AnalyzeDailyResponse response) => SpectralView.Rows(response);

    protected override ChannelNeeds Channels(DailyOptions options)
    {
        var inputs = options.RawAxes ? RawAxes.Channels : [options.Input];
        string[] others = ["cadence", .. DailyChannels.Vitals];
        ChannelNeeds needs = options.Output is ""
            ? new(inputs, [.. DailyChannels.Outputs, .. others])
            : new([.. inputs, options.Output], others);
        return needs with { Traits = options.HasMass ? SubjectTraits.None : SubjectTraits.Mass };
    }

    /// <summary>One at the end of each day from the recording's start on, which covers the days so far.</summary>
    protected override IEnumerable<Milestone> Milestones(DailyOptions given, double after)
    {
        var last = given.HasUntil ? given.Until : double.PositiveInfinity;
        var first = Math.Floor((Math.Max(after, 0) - given.DayStart) / Day) + 1;
        for (var day = first; given.DayStart + (day - 1) * Day < last; day++)
        {
            var end = given.DayStart + day * Day;
            yield return new Milestone(end, ToAnalysis(new(given) { Until = Math.Min(end, last) }), Grace);
        }
    }
}

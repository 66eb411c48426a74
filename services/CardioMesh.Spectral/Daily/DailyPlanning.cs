using CardioMesh.Core.Analyses;
using CardioMesh.Core.Gait;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Spectral.Daily;

/// <summary>Daily life as a rule of a study's plan.</summary>
public sealed class DailyPlanning : IPlannedAnalysis
{
    private const int Day = DailyDefaults.SecondsPerDay;

    /// <summary>Closing the recording ends its last day too, unless that has only just begun.</summary>
    private const double Grace = Day - 60;

    public Analysis.OptionsOneofCase Kind => Analysis.OptionsOneofCase.Daily;

    public void Check(Analysis analysis, Trigger trigger)
    {
        DailyDefaults.Complete(analysis.Daily);
        OptionChecks.Require(
            trigger is Trigger.Unspecified or Trigger.RecordingClosed or Trigger.DayEnded,
            "trigger",
            "The daily analysis runs when a day has ended or the recording is closed. Choose one of those.");
    }

    public ChannelNeeds Channels(Analysis analysis)
    {
        var options = DailyDefaults.Complete(analysis.Daily);
        var inputs = options.RawAxes ? RawAxes.Channels : [options.Input];
        string[] others = ["cadence", .. DailyChannels.Vitals];
        return options.Output is ""
            ? new(inputs, [.. DailyDefaults.Outputs, .. others])
            : new([.. inputs, options.Output], others);
    }

    /// <summary>One at the end of each day from the recording's start on, which covers the days so far.</summary>
    public IEnumerable<Milestone> Milestones(Analysis analysis, Trigger trigger, double after)
    {
        var options = DailyDefaults.Complete(analysis.Daily);
        var last = options.HasUntil ? options.Until : double.PositiveInfinity;
        var first = Math.Floor((Math.Max(after, 0) - options.DayStart) / Day) + 1;
        for (var day = first; options.DayStart + (day - 1) * Day < last; day++)
        {
            var end = options.DayStart + day * Day;
            var soFar = new DailyOptions(analysis.Daily) { Until = Math.Min(end, last) };
            yield return new Milestone(end, new Analysis { Daily = soFar }, Grace);
        }
    }

    public async Task<Result> CallAsync(CallInvoker invoker, Analysis analysis, SignalSet signals, CallOptions options)
    {
        var request = new AnalyzeDailyRequest { Signals = signals, Options = analysis.Daily };
        return new Result
        {
            Daily = await new DailyService.DailyServiceClient(invoker).AnalyzeDailyAsync(request, options),
        };
    }
}

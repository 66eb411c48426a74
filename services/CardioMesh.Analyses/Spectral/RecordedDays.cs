using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Gait;
using CardioMesh.Core.Results;
using CardioMesh.Core.Signals;
using CardioMesh.Prediction;
using CardioMesh.Spectral.Daily;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Analyses.Spectral;

/// <summary>
/// The daily analysis of a stored recording. Each day is summarised on its own, as a response with only its state and
/// the warnings that a state lacks, and the service joins the states.
/// </summary>
internal sealed class RecordedDays
{
    private const int Day = DailyAnalysis.SecondsPerDay;

    /// <summary>A warning that quotes a day's own times could otherwise come once for each day.</summary>
    private const int MaxWarningsPerCode = 5;

    private readonly DailyOptions given;
    private readonly IRecordingParts parts;
    private readonly AnalysisCall call;
    private readonly DailyService.DailyServiceClient service;
    private readonly IReadOnlyList<string> inputs;
    private readonly string output;
    private readonly bool predicts;

    public RecordedDays(DailyOptions given, IRecordingParts parts, AnalysisCall call)
    {
        (this.given, this.parts, this.call, service) = (given, parts, call, new(call.Invoker));
        inputs = given.RawAxes ? RawAxes.Channels : [DailyOptionSet.Instance.Complete(given).Input];

        // One output for all the days, so that predicted and measured VO2 never mix.
        output = given.Output is "" ? DailyChannels.Outputs.FirstOrDefault(parts.Has, "vo2_predicted") : given.Output;
        predicts = DaysOfWear.IsPredicted(output) && !parts.Has(output);
    }

    /// <summary>
    /// Seconds read before a day, so that nothing starts anew at midnight: the longest gap that can be bridged, or
    /// twelve times the prediction's slowest lag.
    /// </summary>
    private double LeadIn => predicts ? 3600 : 1000;

    private double Until => given.HasUntil ? given.Until : double.PositiveInfinity;

    public async Task<AnalyzeDailyResponse> AnalyzeAsync()
    {
        if (inputs.Concat(predicts ? [] : [output]).FirstOrDefault(channel => !parts.Has(channel)) is { } missing)
        {
            throw RefusalException.BadData(
                "CHANNEL_MISSING", $"There are no samples of '{missing}'. Supply it, or choose another.");
        }

        var days = new List<AnalyzeDailyResponse>();
        foreach (var number in DayNumbers())
        {
            var (start, end) = (given.DayStart + number * Day, given.DayStart + (number + 1) * Day);
            var options = new DailyOptions(given) { Output = output, Until = Math.Min(end, Until) };
            var method = $"{DailyAnalysis.Version} {(predicts ? PredictionAnalysis.Version : 0)} {options}";
            days.Add(AnalyzeDailyResponse.Parser.ParseFrom(await parts.SummaryAsync(
                start - LeadIn, Math.BitDecrement(end), method, signals => SummarizeAsync(signals, start, options))));
        }

        if (days.TrueForAll(day => day.State.IsEmpty))
        {
            throw RefusalException.BadData(
                "TOO_FEW_POINTS", $"No day has a second of '{inputs[0]}'. Check the exclusions and `until`.");
        }

        var response = await service.AnalyzeDailyAsync(
            new() { Options = given, FurtherStates = { days.Select(day => day.State) } }, call.Options);
        Notices notices =
        [
            .. days.SelectMany(Notices.Of)
                .OrderByDescending(notice => notice.Level)
                .DistinctBy(notice => notice.Text)
                .GroupBy(notice => notice.Code)
                .SelectMany(alike => alike.Take(MaxWarningsPerCode)),
        ];
        notices.AddTo(response);
        return response;
    }

    private IEnumerable<double> DayNumbers() => parts.StretchesOf(inputs[0])
        .Select(stretch => (First: NumberOf(stretch.From), Last: NumberOf(stretch.To)))
        .SelectMany(days => Enumerable.Range(days.First, days.Last - days.First + 1))
        .Distinct()
        .Select(number => (double)number)
        .TakeWhile(number => given.DayStart + number * Day < Until);

    private int NumberOf(double time) => (int)Math.Floor((time - given.DayStart) / Day);

    /// <returns>Nothing for a day on which the device was not worn.</returns>
    private async Task<ByteString> SummarizeAsync(SignalSet signals, double start, DailyOptions options)
    {
        if (!inputs.All(input => signals.Channels.Any(
            signal => signal.IsSelectedBy(input) && signal.Times.Any(time => time >= start))))
        {
            return ByteString.Empty;
        }

        try
        {
            var notices = predicts ? await TryPredictAsync(signals, options) : [];
            var day = await service.AnalyzeDailyAsync(
                new() { Signals = signals, Options = options, PartStart = start }, call.Options);
            var summary = new AnalyzeDailyResponse { State = day.State }
                .WarnOfClockSteps(signals, time => time >= start);
            notices.AddTo(summary);
            return day.Days.Count > 0 ? summary.ToByteString() : ByteString.Empty;
        }
        catch (Exception failure) when (given.RawAxes && failure.RefusalReason() is "TOO_FEW_POINTS")
        {
            // The axes do not fill one second of this day.
            return ByteString.Empty;
        }
    }

    /// <summary>A day without heart rate is a gap in the predicted VO2, and its activity still counts.</summary>
    private async Task<Notices> TryPredictAsync(SignalSet signals, DailyOptions options)
    {
        try
        {
            return parts.Has("hr")
                ? await DaysOfWear.AddPredictionAsync(signals, DailyOptionSet.Instance.Complete(options), call)
                : [DaysOfWear.WithoutHeartRate];
        }
        catch (Exception failure) when (failure.RefusalReason() is "FEATURE_MISSING" or "NO_OVERLAP")
        {
            return [];
        }
    }
}

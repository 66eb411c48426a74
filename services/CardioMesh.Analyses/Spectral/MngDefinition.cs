using CardioMesh.Analyses.Options;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Protocols;
using CardioMesh.Formats;
using CardioMesh.Reports;
using CardioMesh.Spectral;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Analyses.Spectral;

public sealed class MngDefinition() : AnalysisDefinition<MngOptions, ComputeMngResponse>(new(
    MngAnalysis.Name,
    "Mean normalised gain",
    "Compute the mean normalised gain of a PRBS or PRTS test. Higher is faster.",
    "mng test.csv --input power --output vo2")), IPooledAnalysis
{
    /// <summary>A test's last breath comes up to this many seconds before its last period ends.</summary>
    private const double LastBreath = 15;

    public override OptionSet<MngOptions> Options => MngOptionSet.Instance;

    public override AnalysisService Service =>
        new("spectral", typeof(SpectralGrpcService), MngAnalysis.Version, nameof(SpectralGrpcService.ComputeMng));

    public override IDemoScenario Simulator => new PrbsScenario();

    public override IReadOnlyList<Trigger> Triggers => [Trigger.PeriodFinished, Trigger.RecordingClosed];

    public string FilesHelp => "The recordings, each analysed on its own unless they are pooled.";

    public string PoolHelp => "Average the periods of all the files, as visits of one person, into one MNG.";

    public override IEnumerable<Outcome> Outcomes =>
    [
        new("mng.mng", "Mean normalised gain", IsMain: true),
        new("mng.equivalentTau", "Equivalent time constant"),
        new("mng.meanGain", "Mean gain"),
    ];

    protected override string MainEstimate => "mng";

    public FilePool StartPool(IMessage options, AnalysisCall call)
    {
        var request = new ComputeMngRequest { Options = (MngOptions)options };
        var client = new SpectralService.SpectralServiceClient(call.Invoker);
        return new(AddAsync, async () => await client.ComputeMngAsync(request, call.Options));

        Task<IEnumerable<string>> AddAsync(string name, FileContents file)
        {
            request.Recordings.Add(new MngRecording { Label = name, Signals = file.Signals });
            return Task.FromResult(Enumerable.Empty<string>());
        }
    }

    protected override async Task<ComputeMngResponse> CallAsync(
        SignalSet signals, MngOptions given, AnalysisCall call) =>
        await new SpectralService.SpectralServiceClient(call.Invoker)
            .ComputeMngAsync(new() { Signals = signals, Options = given }, call.Options);

    protected override Report Describe(ComputeMngResponse response, SignalSet? signals) => MngReport.Of(response);

    protected override IEnumerable<ReportTable> Summarize(ComputeMngResponse response) =>
        SpectralView.Summary(response);

    protected override IEnumerable<ResultRow> Rows(ComputeMngResponse response) => [SpectralView.Row(response)];

    protected override ChannelNeeds Channels(MngOptions options) => MngAnalysis.Needs(options);

    /// <summary>
    /// One at the end of each period, which averages the periods so far. The grain never reads the samples, so where
    /// the options leave it open, it times a standard protocol that begins with the recording.
    /// </summary>
    protected override IEnumerable<Milestone> Milestones(MngOptions given, double after)
    {
        var options = Options.Complete(given);
        var isPrts =
            options.HasPeriod ? options.Period == Pseudorandom.Prts.Period : options.Input is not ("" or "power");
        var usual = isPrts ? Pseudorandom.Prts : Pseudorandom.Prbs;
        var period = options.HasPeriod ? options.Period : usual.Period;
        var isPlanned = options.Starts.Count > 0 && options.HasPeriod;
        double[] starts = options.Starts.Count > 0 ? [.. options.Starts] : [usual.WarmUp];
        var most = isPlanned && options.HasPeriods ? options.Periods : long.MaxValue;

        // Periods that were only guessed may end at any time, so the close must then give the last word.
        var grace = isPlanned ? LastBreath : period - LastBreath;
        return (
            from bout in Enumerable.Range(0, starts.Length)
            let next = bout + 1 < starts.Length ? starts[bout + 1] : double.PositiveInfinity
            from end in Ends(starts[bout], period, most, after).TakeWhile(end => end <= next)
            select new Milestone(end, ToAnalysis(new(given) { Until = end }), grace))
            .TakeWhile(milestone => !options.HasUntil || milestone.Time <= options.Until);
    }

    private static IEnumerable<double> Ends(double start, double period, long most, double after)
    {
        for (var count = (long)Math.Max(1, (after - start) / period); count <= most; count++)
        {
            if (start + count * period > after)
            {
                yield return start + count * period;
            }
        }
    }
}

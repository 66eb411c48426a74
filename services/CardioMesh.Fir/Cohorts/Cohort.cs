using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Fir.Estimators;
using CardioMesh.Fir.Preparation;
using CardioMesh.V1;

namespace CardioMesh.Fir.Cohorts;

/// <summary>
/// Recordings that are each fitted under several tunings. One that cannot be fitted does not stop the others.
/// </summary>
internal sealed class Cohort
{
    private const int MaxRecordings = 1000;

    private readonly IList<FirRecording> recordings;
    private readonly Limits limits;
    private readonly CancellationToken cancellation;

    public Cohort(IList<FirRecording> recordings, FirOptions options, Limits limits, CancellationToken cancellation)
    {
        (this.recordings, this.limits, this.cancellation) = (recordings, limits, cancellation);
        Options = options;
        limits.CheckFirOrder(options.Order);
        if (Options is not { Kernel: not "", HasDecay: false, Tuning: "likelihood" })
        {
            throw RefusalException.BadOption(
                "options",
                "A cohort tries several decays of a kernel. Use a kernel estimator, with no decay, preset or tuning.");
        }

        if (recordings.Count is 0 or > MaxRecordings)
        {
            throw RefusalException.BadOption(
                "recordings", $"The cohort has {recordings.Count:N0} recordings. Give from 1 to {MaxRecordings:N0}.");
        }
    }

    public FirOptions Options { get; }

    /// <summary>
    /// Each recording's fit under each tuning: held-out where the options have a holdout, else in-sample.
    /// </summary>
    /// <param name="tunings">Each sets hyperparameters in a copy of the options.</param>
    /// <param name="endOf">Where to stop, given the whole of a recording. Default: at its end.</param>
    public List<FirRecordingFits> Fit(IReadOnlyList<Action<FirOptions>> tunings, Func<FirData, double>? endOf = null)
    {
        var samples = 0.0;
        var results = new List<FirRecordingFits>();
        foreach (var recording in recordings)
        {
            results.Add(new FirRecordingFits { Label = recording.Label });
            try
            {
                var (data, options) = Prepare(recording, endOf);
                limits.CheckAnalysisSamples(samples += data.Grid.Count);
                results[^1].FitPercents.Add(Fit(data, options, tunings));
            }
            catch (RefusalException refusal) when (refusal.Code == Grpc.Core.StatusCode.InvalidArgument)
            {
                results[^1].Exclusion = refusal.Message;
            }
        }

        return results;
    }

    /// <summary>Of the recordings that have both channels.</summary>
    public string Hash() => InputHash.Of(recordings.SelectMany(recording =>
    {
        try
        {
            var channels = FirChannels.Select(recording.Signals, Options.Clone(), limits);
            return new[] { channels.Input, channels.Output };
        }
        catch (RefusalException)
        {
            // Its exclusion already gives the cause.
            return [];
        }
    }));

    /// <summary>The warnings that name the recordings left out.</summary>
    public static IEnumerable<string> Exclusions(IEnumerable<FirRecordingFits> recordings, string from) =>
        recordings.Where(fits => fits.Exclusion is not "")
            .Select(fits => $"{fits.Label} is left out of {from}. {fits.Exclusion}");

    private (FirData Data, FirOptions Options) Prepare(FirRecording recording, Func<FirData, double>? endOf)
    {
        var options = Options.Clone();
        var channels = FirChannels.Select(recording.Signals, options, limits);
        if (endOf is not null)
        {
            options.End = endOf(Aligned(options.Clone()));
        }

        return (Aligned(options), options);

        FirData Aligned(FirOptions own) =>
            Alignment.Prepare(channels, own, FirMemory.OfCohort(own), limits, cancellation);
    }

    private double[] Fit(FirData data, FirOptions options, IReadOnlyList<Action<FirOptions>> tunings)
    {
        var equations = Estimation.Of(data, options, cancellation).Equations;
        return [.. tunings.Select(FitPercent)];

        double FitPercent(Action<FirOptions> tune)
        {
            var tuned = options.Clone();
            tune(tuned);
            var impulse = new Estimation(data, equations, tuned, cancellation).Fit().Impulse;
            var simulated = equations.Simulate(impulse).Output;
            return options.Holdout > 0
                ? data.HeldOutFit(simulated) ?? throw Refusals.ConstantOutput(options.Output)
                : data.InSampleFit(simulated);
        }
    }
}

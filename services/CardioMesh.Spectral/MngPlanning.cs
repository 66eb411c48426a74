using CardioMesh.Core.Analyses;
using CardioMesh.Core.Protocols;
using CardioMesh.Spectral.Gains;
using CardioMesh.Spectral.Inputs;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Spectral;

/// <summary>MNG as a rule of a study's plan.</summary>
public sealed class MngPlanning : IPlannedAnalysis
{
    /// <summary>A test's last breath comes up to this many seconds before its last period ends.</summary>
    private const double LastBreath = 15;

    public Analysis.OptionsOneofCase Kind => Analysis.OptionsOneofCase.Mng;

    public void Check(Analysis analysis, Trigger trigger)
    {
        MngDefaults.Complete(analysis.Mng);
        OptionChecks.Require(
            trigger is Trigger.Unspecified or Trigger.RecordingClosed or Trigger.PeriodFinished,
            "trigger",
            "MNG runs when a period has finished or the recording is closed. Choose one of those.");
    }

    public ChannelNeeds Channels(Analysis analysis)
    {
        var options = MngDefaults.Complete(analysis.Mng);
        return new([.. DerivedChannels.SourcesOf(options), options.Output], OxygenDelivery.ChannelsFor(options));
    }

    /// <summary>
    /// One at the end of each period, which averages the periods so far. The grain never reads the samples, so where
    /// the options leave it open, it times a standard protocol that begins with the recording.
    /// </summary>
    public IEnumerable<Milestone> Milestones(Analysis analysis, Trigger trigger, double after)
    {
        var options = MngDefaults.Complete(analysis.Mng);
        var isPrts = options.HasPeriod ? options.Period == Pseudorandom.Prts.Period : options.Input != "power";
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
            select new Milestone(end, Until(analysis, end), grace))
            .TakeWhile(milestone => !options.HasUntil || milestone.Time <= options.Until);
    }

    public async Task<Result> CallAsync(CallInvoker invoker, Analysis analysis, SignalSet signals, CallOptions options)
    {
        var request = new ComputeMngRequest { Signals = signals, Options = analysis.Mng };
        var client = new SpectralService.SpectralServiceClient(invoker);
        return new Result { Mng = await client.ComputeMngAsync(request, options) };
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

    private static Analysis Until(Analysis analysis, double end) =>
        new() { Mng = new MngOptions(analysis.Mng) { Until = end } };
}

using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Kinetics.Options;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Kinetics;

/// <summary>Kinetics as a rule of a study's plan.</summary>
public sealed class KineticsPlanning : IPlannedAnalysis
{
    public Analysis.OptionsOneofCase Kind => Analysis.OptionsOneofCase.Kinetics;

    public void Check(Analysis analysis, Trigger trigger)
    {
        var options = KineticsDefaults.Complete(analysis.Kinetics);
        if (trigger is not (Trigger.Unspecified or Trigger.RecordingClosed or Trigger.StepFinished))
        {
            throw RefusalException.BadOption(
                "trigger", "Kinetics runs when a step has finished or the recording is closed. Choose one of those.");
        }

        if (trigger == Trigger.StepFinished && options.Onsets.Count == 0)
        {
            throw RefusalException.BadOption("onsets", "A fit after each step needs the planned onsets. Give --onset.");
        }
    }

    public ChannelNeeds Channels(Analysis analysis) =>
        KineticsInput.Needs(KineticsDefaults.Complete(analysis.Kinetics));

    /// <summary>One at the end of each step's window, which pools the steps so far.</summary>
    public IEnumerable<Milestone> Milestones(Analysis analysis, Trigger trigger, double after)
    {
        var options = KineticsDefaults.Complete(analysis.Kinetics);
        for (var count = 1; count <= options.Onsets.Count; count++)
        {
            var end = options.Onsets[count - 1] + options.Duration;
            if (end > after)
            {
                var soFar = analysis.Clone();
                soFar.Kinetics.Onsets.Clear();
                soFar.Kinetics.Onsets.AddRange(options.Onsets.Take(count));
                yield return new Milestone(end, soFar);
            }
        }
    }

    public async Task<Result> CallAsync(CallInvoker invoker, Analysis analysis, SignalSet signals, CallOptions options)
    {
        var request = new FitKineticsRequest { Signals = signals, Options = analysis.Kinetics };
        var client = new KineticsService.KineticsServiceClient(invoker);
        return new Result { Kinetics = await client.FitKineticsAsync(request, options) };
    }
}

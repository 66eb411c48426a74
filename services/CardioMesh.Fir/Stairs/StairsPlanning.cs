using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Fir.Stairs;

/// <summary>Stair cues as a rule of a study's plan.</summary>
public sealed class StairsPlanning : ILiveAnalysis
{
    public Analysis.OptionsOneofCase Kind => Analysis.OptionsOneofCase.Stairs;

    public void Check(Analysis analysis, Trigger trigger)
    {
        StairsDefaults.Complete(analysis.Stairs);
        if (trigger is not (Trigger.Unspecified or Trigger.RecordingClosed or Trigger.Live))
        {
            throw RefusalException.BadOption(
                "trigger", "Stair cues are given live, or listed when the recording is closed. Choose one of those.");
        }
    }

    public ChannelNeeds Channels(Analysis analysis) => new([StairsDefaults.Complete(analysis.Stairs).Channel], []);

    /// <summary>Someone is waiting for the cue, so nearly every beat gets a step.</summary>
    public double IntervalSeconds(Analysis analysis) => 0.5;

    public async Task<LiveOutput> StepAsync(
        CallInvoker invoker, Analysis analysis, LiveInput input, CallOptions options)
    {
        var request = new StepStairsRequest { Input = input, Options = analysis.Stairs };
        return (await new StairsService.StairsServiceClient(invoker).StepStairsAsync(request, options)).Output;
    }

    public async Task<Result> CallAsync(CallInvoker invoker, Analysis analysis, SignalSet signals, CallOptions options)
    {
        var request = new GuideStairsRequest { Signals = signals, Options = analysis.Stairs };
        return new Result
        {
            Stairs = await new StairsService.StairsServiceClient(invoker).GuideStairsAsync(request, options),
        };
    }
}

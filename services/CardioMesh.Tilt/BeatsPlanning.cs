using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Tilt;

/// <summary>Beat detection as a rule of a study's plan, live or on the closed recording.</summary>
public sealed class BeatsPlanning : ILiveAnalysis
{
    public Analysis.OptionsOneofCase Kind => Analysis.OptionsOneofCase.Beats;

    public void Check(Analysis analysis, Trigger trigger)
    {
        if (trigger is not (Trigger.Unspecified or Trigger.RecordingClosed or Trigger.Live))
        {
            throw RefusalException.BadOption(
                "trigger", "Beats are found live or when the recording is closed. Choose one of those.");
        }
    }

    public ChannelNeeds Channels(Analysis analysis) => new([BeatsAnalysis.Complete(analysis.Beats).Channel], []);

    public double IntervalSeconds(Analysis analysis) => 2;

    public async Task<LiveOutput> StepAsync(
        CallInvoker invoker, Analysis analysis, LiveInput input, CallOptions options)
    {
        var request = new FollowBeatsRequest { Input = input, Options = analysis.Beats };
        return (await new TiltService.TiltServiceClient(invoker).FollowBeatsAsync(request, options)).Output;
    }

    public async Task<Result> CallAsync(CallInvoker invoker, Analysis analysis, SignalSet signals, CallOptions options)
    {
        var request = new DetectBeatsRequest { Signals = signals, Options = analysis.Beats };
        var client = new TiltService.TiltServiceClient(invoker);
        return new Result { Beats = await client.DetectBeatsAsync(request, options) };
    }
}

using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Fir.Stairs;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Fir;

/// <summary>An impulse response as a rule of a study's plan.</summary>
public sealed class FirPlanning(Limits limits) : IPlannedAnalysis
{
    public Analysis.OptionsOneofCase Kind => Analysis.OptionsOneofCase.Fir;

    public void Check(Analysis analysis, Trigger trigger)
    {
        FirDefaults.Complete(analysis.Fir, limits);
        if (trigger is not (Trigger.Unspecified or Trigger.RecordingClosed))
        {
            throw RefusalException.BadOption(
                "trigger", "An impulse response is fitted when the recording is closed. Choose that.");
        }
    }

    /// <summary>The stairs' direction is optional, since the cues can stand in.</summary>
    public ChannelNeeds Channels(Analysis analysis)
    {
        var (input, output) = (analysis.Fir.Input, FirDefaults.OutputOf(analysis.Fir));
        return input == StairCues.Direction ? new([output], [input]) : new([input, output], []);
    }

    public async Task<Result> CallAsync(CallInvoker invoker, Analysis analysis, SignalSet signals, CallOptions options)
    {
        var request = new IdentifyFirRequest { Signals = signals, Options = analysis.Fir };
        return new Result { Fir = await new FirService.FirServiceClient(invoker).IdentifyFirAsync(request, options) };
    }
}

using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Tilt.Beats;
using CardioMesh.Tilt.Models;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Tilt;

/// <summary>Tilt-table identification as a rule of a study's plan.</summary>
public sealed class TiltPlanning : IPlannedAnalysis
{
    public Analysis.OptionsOneofCase Kind => Analysis.OptionsOneofCase.Tilt;

    public void Check(Analysis analysis, Trigger trigger)
    {
        TiltDefaults.Check(analysis.Tilt);
        if (trigger is not (Trigger.Unspecified or Trigger.RecordingClosed))
        {
            throw RefusalException.BadOption(
                "trigger", "Tilt models are identified when the recording is closed. Choose that.");
        }
    }

    /// <summary>None is required by name: events can stand in for the angle, and the waveform for the beats.</summary>
    public ChannelNeeds Channels(Analysis analysis)
    {
        var options = analysis.Tilt;
        IEnumerable<string> outputs = options.Outputs.Count > 0 ? options.Outputs : Waveform.BeatChannels;
        string[] names = [options.Input, .. TableInputs.All, .. outputs, Waveform.DefaultChannel];
        return new ChannelNeeds([], [.. names.Where(name => name is not "").Distinct()]);
    }

    public async Task<Result> CallAsync(CallInvoker invoker, Analysis analysis, SignalSet signals, CallOptions options)
    {
        var request = new IdentifyTiltRequest { Signals = signals, Options = analysis.Tilt };
        var client = new TiltService.TiltServiceClient(invoker);
        return new Result { Tilt = await client.IdentifyTiltAsync(request, options) };
    }
}

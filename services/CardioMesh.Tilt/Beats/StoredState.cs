using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Tilt.Beats;

/// <summary>Reads the state that a caller hands back, trusting none of it.</summary>
internal static class StoredState
{
    private const int Version = 1;

    public static BeatsState Parse(ByteString bytes)
    {
        try
        {
            var state = bytes.IsEmpty ? new BeatsState { Version = Version } : BeatsState.Parser.ParseFrom(bytes);
            return state.Version == Version && HasSoundSamples(state) && HasSoundMemory(state)
                ? state
                : throw Foreign();
        }
        catch (InvalidProtocolBufferException)
        {
            throw Foreign();
        }
    }

    private static bool HasSoundSamples(BeatsState state)
    {
        double[] times = state.Pending is { } pending
            ? [.. state.Times, (pending.FirstTime + pending.LastTime) / 2]
            : [.. state.Times];
        return state.Times.Count == state.Values.Count
            && state.Times.Count <= BeatDetector.MaxHeldSamples
            && state.Values.All(Waveform.IsPressure)
            && times.All(SignalValidation.IsPlausibleTime)
            && times.Zip(times.Skip(1))
                .All(pair => pair.Second - pair.First is > 0.003 and < 2 * BeatDetector.GapSeconds)
            && (state.Pending is { } group ? IsSound(group) : times.Length == 0);
    }

    private static bool IsSound(PendingSamples group) =>
        group.Count > 0
        && Waveform.IsPressure(group.Sum / group.Count)
        && group.LastTime - group.FirstTime is >= 0 and < BeatDetector.ThinningSeconds;

    private static bool HasSoundMemory(BeatsState state) =>
        state.RecentRises.Count <= PulseScanner.RememberedPulses
        && state.RecentRises.All(rise => rise > 0 && double.IsFinite(rise))
        && (state.Previous is not { } pulse
            || double.IsFinite(pulse.Foot + pulse.Upstroke + pulse.Rise + pulse.Diastolic));

    private static RefusalException Foreign() =>
        RefusalException.BadData(
            "BAD_STATE",
            "The state is not one that beat detection returned. Pass the previous step's state unchanged.");
}

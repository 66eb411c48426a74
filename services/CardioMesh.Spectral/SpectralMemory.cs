using CardioMesh.Core;
using CardioMesh.Core.Signals;

namespace CardioMesh.Spectral;

/// <summary>The most that each spectral analysis holds at once. The bytes are measured peaks, rounded up.</summary>
/// <param name="channels">Those that the analysis has read or made.</param>
internal sealed class SpectralMemory(Limits limits, params Series[] channels)
{
    private const int FixedBytes = 2 << 20;
    private const int BytesPerSample = 40;
    private const int BytesPerSearchedSecond = 56;
    private const int BytesPerWavePoint = 20, BytesPerHarmonicOfPeriod = 48;
    private const int BytesPerSecondOfDay = 24;
    private const int BytesPerGain = 32;

    private readonly double held = FixedBytes + BytesPerSample * channels.Sum(channel => (double)channel.Count);

    /// <summary>For an input that is put on every second, to be held or searched for its protocol.</summary>
    public void CheckSeconds(double seconds) => limits.CheckAnalysisBytes(
        held + BytesPerSearchedSecond * seconds, "give a shorter record, or cut it with `until`");

    /// <summary>For the table of waves, and each period's harmonics.</summary>
    public void CheckPeriods(double count, int period, int harmonics) => limits.CheckAnalysisBytes(
        held + harmonics * (BytesPerWavePoint * (double)period + BytesPerHarmonicOfPeriod * count),
        "give a shorter record, or lower `periods`");

    /// <summary>One day is on the grid at a time.</summary>
    public void CheckDay(double seconds) => limits.CheckAnalysisBytes(
        held + BytesPerSecondOfDay * seconds * channels.Length, "send fewer days at a time, each with the last state");

    public void CheckGains(double count) =>
        limits.CheckAnalysisBytes(held + BytesPerGain * count, "give fewer subjects or harmonics");
}

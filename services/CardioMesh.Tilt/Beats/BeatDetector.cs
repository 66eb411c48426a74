using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Tilt.Beats;

/// <summary>
/// Finds beats in samples as they come. A moment is examined only once all the samples that bear on it are in, so the
/// beats do not depend on how the stream was cut, and a whole file is just one long chunk.
/// </summary>
internal sealed class BeatDetector
{
    /// <summary>Samples further apart than this have missing ones between them.</summary>
    public const double GapSeconds = 0.16;

    public const int MaxHeldSamples = 4096;

    /// <summary>Samples within this time are averaged. No usual rate has a multiple of its period just here.</summary>
    public const double ThinningSeconds = 0.00773;

    private readonly BeatsState state;
    private readonly List<Beat> beats = [];
    private readonly PulseScanner scanner;

    /// <param name="state">Changed in place.</param>
    public BeatDetector(BeatsState state) => (this.state, scanner) = (state, new PulseScanner(state, beats));

    public static List<Beat> Detect(Series waveform, CancellationToken cancellation) =>
        new BeatDetector(new BeatsState()).Read(waveform.Times, waveform.Values, last: true, cancellation);

    /// <returns>The beats that these samples settle.</returns>
    public List<Beat> Read(
        ReadOnlySpan<double> times, ReadOnlySpan<double> values, bool last, CancellationToken cancellation)
    {
        for (var i = 0; i < times.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            Add(times[i], values[i]);
        }

        if (last)
        {
            EndStretch();
        }
        else
        {
            Scan(toTheEnd: false);
        }

        return beats;
    }

    private void Add(double time, double value)
    {
        if (state.Pending is { } pending)
        {
            if (time - pending.LastTime is < 0 or > GapSeconds)
            {
                EndStretch();
            }
            else if (time - pending.FirstTime >= ThinningSeconds)
            {
                KeepPending();
            }
        }

        var group = state.Pending ??= new PendingSamples { FirstTime = time };
        (group.Count, group.LastTime, group.Sum) = (group.Count + 1, time, group.Sum + value);
        if (state.Times.Count >= MaxHeldSamples)
        {
            Scan(toTheEnd: false);
        }
    }

    private void KeepPending()
    {
        if (state.Pending is { } pending)
        {
            state.Times.Add((pending.FirstTime + pending.LastTime) / 2);
            state.Values.Add(pending.Sum / pending.Count);
            state.Pending = null;
        }
    }

    private void EndStretch()
    {
        KeepPending();
        Scan(toTheEnd: true);
        state.Times.Clear();
        state.Values.Clear();
        state.ClearNextTick();
        state.Interrupted = true;
    }

    private void Scan(bool toTheEnd)
    {
        if (state.Times.Count < 4)
        {
            return;
        }

        double[] times = [.. state.Times], values = [.. state.Values];
        var trace = new PressureTrace(times, values);
        var tick = state.HasNextTick ? Math.Max(state.NextTick, trace.First) : trace.First;
        for (; tick <= trace.Last - (toTheEnd ? 0 : PulseScanner.ReachTicks); tick++)
        {
            scanner.Examine(trace, tick);
        }

        state.NextTick = tick;
        var spent = Interpolation.CountUpTo(times, PressureTrace.Seconds(tick - PulseScanner.ReachTicks));
        state.Times.Clear();
        state.Times.AddRange(times[spent..]);
        state.Values.Clear();
        state.Values.AddRange(values[spent..]);
    }
}

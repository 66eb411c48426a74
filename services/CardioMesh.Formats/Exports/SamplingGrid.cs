using System.Globalization;
using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Formats.Exports;

/// <summary>Learns the even grid that a channel's samples would lie on, if they lie on any.</summary>
internal sealed class SamplingGrid
{
    private double? declaredRate;
    private double last;
    private double steps;

    public long Count { get; private set; }

    public double Start { get; private set; }

    public double Rate => declaredRate ?? double.Parse($"{steps / (last - Start):G9}", CultureInfo.InvariantCulture);

    /// <summary>Whether time advances, and at least half of the grid has samples.</summary>
    public bool IsPlausible => Count > 1 && last > Start && steps < 2 * Count;

    public void Learn(Signal signal)
    {
        declaredRate ??= signal.Regular?.Rate;
        for (var i = 0; i < signal.Values.Count; i++, Count++)
        {
            var time = signal.TimeAt(i);
            Start = Count == 0 ? time : Start;
            var rate = declaredRate ?? (last > Start ? steps / (last - Start) : 0);
            steps += Count == 0 ? 0 : Math.Max(1, Math.Round((time - last) * rate));
            last = time;
        }
    }
}

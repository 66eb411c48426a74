using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Formats;

/// <summary>Walks through a channel's samples in the order measured.</summary>
internal sealed class SampleCursor(Signal signal)
{
    private int index;

    public bool IsDone => index == signal.Values.Count;

    public double Time => signal.TimeAt(index);

    /// <summary>How often the clock has jumped back so far.</summary>
    public int Segment { get; private set; }

    /// <summary>The next value, if it was measured at this moment.</summary>
    public double? TakeAt(int segment, double time)
    {
        if (IsDone || Segment != segment || !Time.Equals(time))
        {
            return null;
        }

        var value = signal.Values[index++];
        if (!IsDone && Time < time)
        {
            Segment++;
        }

        return value;
    }
}

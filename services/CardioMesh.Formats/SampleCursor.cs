using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Formats;

/// <summary>Walks through a channel's samples in the order measured.</summary>
internal sealed class SampleCursor
{
    private readonly Func<Signal?> nextBlock;
    private Signal? block;
    private int index;

    /// <param name="nextBlock">Gives the samples that follow the first block's, and null after the last.</param>
    public SampleCursor(Signal first, Func<Signal?>? nextBlock = null)
    {
        (block, this.nextBlock) = (first, nextBlock ?? (() => null));
        LeaveUsedBlocks();
    }

    public bool IsDone => block is null;

    public double Time => block!.TimeAt(index);

    /// <summary>How often the clock has jumped back so far.</summary>
    public int Segment { get; private set; }

    /// <summary>The next value, if it was measured at this moment.</summary>
    public double? TakeAt(int segment, double time)
    {
        if (IsDone || Segment != segment || !Time.Equals(time))
        {
            return null;
        }

        var value = block!.Values[index++];
        LeaveUsedBlocks();
        if (!IsDone && Time < time)
        {
            Segment++;
        }

        return value;
    }

    private void LeaveUsedBlocks()
    {
        while (block is not null && index == block.Values.Count)
        {
            (block, index) = (nextBlock(), 0);
        }
    }
}

using CardioMesh.Core.Signals;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Formats.Exports;

/// <summary>One channel's samples, set aside in blocks in a file that several channels share.</summary>
internal sealed class SpooledChannel(Stream spool)
{
    private const int SamplesPerBlock = 2048;

    private readonly Queue<(long Position, int Length)> blocks = [];
    private readonly Signal pending = new();

    public long Count { get; private set; }

    public void Add(Signal part, double clockOffset)
    {
        for (var i = 0; i < part.Values.Count; i++)
        {
            pending.Times.Add(part.TimeAt(i) + clockOffset);
            pending.Values.Add(part.Values[i]);
            if (++Count % SamplesPerBlock == 0)
            {
                WriteBlock();
            }
        }
    }

    /// <summary>Call it once, after the last sample of every channel has been added.</summary>
    public SampleCursor Read()
    {
        WriteBlock();
        return new(new(), ReadBlock);
    }

    private void WriteBlock()
    {
        var bytes = pending.ToByteArray();
        blocks.Enqueue((spool.Seek(0, SeekOrigin.End), bytes.Length));
        spool.Write(bytes);
        pending.Times.Clear();
        pending.Values.Clear();
    }

    private Signal? ReadBlock()
    {
        if (!blocks.TryDequeue(out var block))
        {
            return null;
        }

        var bytes = new byte[block.Length];
        spool.Position = block.Position;
        spool.ReadExactly(bytes);
        return Signal.Parser.ParseFrom(bytes);
    }
}

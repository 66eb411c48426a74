using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Storage.Chunks;

/// <summary>
/// A run of one source's batches, taken apart so that it compresses and so that each channel can be read alone. The
/// frame holds every batch without its samples, and so also any field that this release does not know.
/// </summary>
/// <param name="Parts">Each channel's samples under its name, and the frame.</param>
internal sealed record Chunk(BatchRun Run, Dictionary<string, byte[]> Parts)
{
    /// <summary>The part's name. No channel is without one.</summary>
    public const string Frame = "";

    /// <param name="isWanted">Other channels are left out of the batches, and need not be among the parts.</param>
    /// <exception cref="InvalidDataException">A part is missing.</exception>
    public List<Batch> Unpack(Func<string, bool> isWanted)
    {
        ReadOnlySpan<byte> frame = PartOf(Frame);
        var (batches, shell, channels) = (new List<Batch>(), new Batch(), new Dictionary<string, ChannelReader>());
        foreach (var sequence in frame.ReadIntegers())
        {
            if ((int)frame.ReadVarint() is >= 0 and var length)
            {
                shell = Batch.Parser.ParseFrom(frame[..length]).KeepChannels(isWanted);
                frame = frame[length..];
            }

            batches.Add(new(shell) { Sequence = sequence });
            foreach (var signal in batches[^1].Channels)
            {
                (channels.GetValueOrDefault(signal.Name) ?? (channels[signal.Name] = new(PartOf(signal.Name))))
                    .Fill(signal);
            }
        }

        return batches;
    }

    private byte[] PartOf(string name) =>
        Parts.GetValueOrDefault(name)
        ?? throw new InvalidDataException($"{(name is Frame ? "its frame" : $"its channel '{name}'")} is missing");

    private sealed class ChannelReader
    {
        private readonly long[] valueCounts, timeCounts;
        private readonly double[] values, times, starts;
        private int signalsRead, valuesRead, timesRead, startsRead;

        public ChannelReader(ReadOnlySpan<byte> bytes)
        {
            (valueCounts, timeCounts) = (bytes.ReadIntegers(), bytes.ReadIntegers());
            (starts, times, values) = (bytes.ReadDoubles(), bytes.ReadDoubles(), bytes.ReadDoubles());
        }

        public void Fill(Signal signal)
        {
            signal.Values.AddRange(values.AsSpan(valuesRead, (int)valueCounts[signalsRead]));
            signal.Times.AddRange(times.AsSpan(timesRead, (int)timeCounts[signalsRead++]));
            (valuesRead, timesRead) = (valuesRead + signal.Values.Count, timesRead + signal.Times.Count);
            signal.Regular?.Start = starts[startsRead++];
        }
    }
}

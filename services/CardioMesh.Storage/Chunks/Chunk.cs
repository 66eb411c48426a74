using System.Buffers;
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

    /// <summary>It empties the batches.</summary>
    public static Chunk Pack(IReadOnlyList<Batch> batches)
    {
        var (run, frame) = (BatchRun.Of(batches), new ArrayBufferWriter<byte>());
        var (channels, previous) = (new Dictionary<string, ChannelWriter>(), Array.Empty<byte>());
        frame.WriteIntegers([.. batches.Select(batch => batch.Sequence)]);
        foreach (var batch in batches)
        {
            foreach (var signal in batch.Channels)
            {
                (channels.GetValueOrDefault(signal.Name) ?? (channels[signal.Name] = new())).Take(signal);
            }

            batch.Sequence = 0;
            var shell = batch.ToByteArray();
            var isRepeat = shell.AsSpan().SequenceEqual(previous);
            frame.WriteVarint(isRepeat ? -1 : shell.Length);
            frame.Write(isRepeat ? [] : previous = shell);
        }

        var parts = channels.ToDictionary(channel => channel.Key, channel => channel.Value.ToBytes());
        parts.Add(Frame, frame.WrittenSpan.ToArray());
        return new(run, parts);
    }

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

    private sealed class ChannelWriter
    {
        private readonly List<long> valueCounts = [], timeCounts = [];
        private readonly List<double> values = [], times = [], starts = [];

        public void Take(Signal signal)
        {
            valueCounts.Add(signal.Values.Count);
            timeCounts.Add(signal.Times.Count);
            values.AddRange(signal.Values);
            times.AddRange(signal.Times);
            signal.Values.Clear();
            signal.Times.Clear();
            if (signal.Regular is { } regular)
            {
                starts.Add(regular.Start);
                regular.Start = 0;
            }
        }

        public byte[] ToBytes()
        {
            var writer = new ArrayBufferWriter<byte>();
            writer.WriteIntegers([.. valueCounts]);
            writer.WriteIntegers([.. timeCounts]);
            writer.WriteDoubles([.. starts]);
            writer.WriteDoubles([.. times]);
            writer.WriteDoubles([.. values]);
            return writer.WrittenSpan.ToArray();
        }
    }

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

using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;
using CardioMesh.Core.Signals;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Storage.Chunks;

/// <summary>
/// Takes consecutive batches apart into a <see cref="Chunk"/>. It works on their stored bytes, because making messages
/// of them would cost more than all the rest of packing.
/// </summary>
internal sealed class ChunkBuilder
{
    private const int MaxBatches = 8 * PackingBacklog.BatchesPerChunk;
    private const int MaxBytes = 4 << 20;

    private readonly List<long> sequences = [];
    private readonly List<ChannelColumns> channels = [];
    private readonly ArrayBufferWriter<byte> shells = new(), shell = new(), signalShell = new();
    private byte[]? previousShell;
    private (double Start, double End) span = (SignalValidation.MaxSeconds, -SignalValidation.MaxSeconds);
    private int samples, bytes;

    public int Count => sequences.Count;

    /// <summary>The sequence number of the latest batch.</summary>
    public long Last => sequences[^1];

    public bool IsFull => Count == MaxBatches || samples >= PackingBacklog.SamplesPerChunk || bytes >= MaxBytes;

    public static Chunk Pack(IEnumerable<Batch> batches)
    {
        var builder = new ChunkBuilder();
        foreach (var batch in batches)
        {
            builder.Add(batch.ToByteArray());
        }

        return builder.Build();
    }

    /// <param name="batch">As this program's protobuf library writes it: fields in order, and numbers packed.</param>
    public void Add(ReadOnlySpan<byte> batch)
    {
        var (sequence, place) = (0L, 0);
        shell.ResetWrittenCount();
        for (var fields = new WireFields(batch); fields.MoveNext();)
        {
            if (fields.IsNumber(Batch.SequenceFieldNumber))
            {
                sequence = fields.Number;
            }
            else if (fields.IsBytes(Batch.ChannelsFieldNumber))
            {
                TakeSignal(fields.Bytes, place++);
                WireFields.Write(shell, Batch.ChannelsFieldNumber, signalShell.WrittenSpan);
            }
            else
            {
                if (fields.IsBytes(Batch.MarkersFieldNumber))
                {
                    Include(Marker.Parser.ParseFrom(fields.Bytes).Time);
                    samples++;
                }

                shell.Write(fields.Whole);
            }
        }

        var isRepeat = previousShell is not null && shell.WrittenSpan.SequenceEqual(previousShell);
        shells.WriteVarint(isRepeat ? -1 : shell.WrittenCount);
        shells.Write(isRepeat ? [] : previousShell = shell.WrittenSpan.ToArray());
        sequences.Add(sequence);
        bytes += batch.Length;
    }

    public Chunk Build()
    {
        var frame = new ArrayBufferWriter<byte>();
        frame.WriteIntegers(CollectionsMarshal.AsSpan(sequences));
        frame.Write(shells.WrittenSpan);
        var parts = channels.ToDictionary(channel => Encoding.UTF8.GetString(channel.Name), channel => channel.Build());
        parts.Add(Chunk.Frame, frame.WrittenSpan.ToArray());
        return new(new(sequences[0], Last, span.Start, span.End), parts);
    }

    /// <summary>Leaves what remains of it in <see cref="signalShell"/>.</summary>
    private void TakeSignal(ReadOnlySpan<byte> signal, int place)
    {
        ReadOnlySpan<byte> name = [];
        ReadOnlySpan<double> values = [], times = [];
        double? start = null;
        signalShell.ResetWrittenCount();
        for (var fields = new WireFields(signal); fields.MoveNext();)
        {
            if (fields.IsBytes(Signal.ValuesFieldNumber))
            {
                values = MemoryMarshal.Cast<byte, double>(fields.Bytes);
            }
            else if (fields.IsBytes(Signal.TimesFieldNumber))
            {
                times = MemoryMarshal.Cast<byte, double>(fields.Bytes);
            }
            else if (fields.IsBytes(Signal.RegularFieldNumber))
            {
                start = TakeStart(RegularTimes.Parser.ParseFrom(fields.Bytes), values.Length);
            }
            else
            {
                name = fields.IsBytes(Signal.NameFieldNumber) ? fields.Bytes : name;
                signalShell.Write(fields.Whole);
            }
        }

        foreach (var time in times)
        {
            Include(time);
        }

        ChannelNamed(name, place).Add(values, times, start);
        samples += values.Length;
    }

    private double TakeStart(RegularTimes regular, int count)
    {
        var start = regular.Start;
        if (count > 0)
        {
            Include(regular.TimeAt(0));
            Include(regular.TimeAt(count - 1));
        }

        regular.Start = 0;
        WireFields.Write(signalShell, Signal.RegularFieldNumber, regular.ToByteArray());
        return start;
    }

    /// <param name="place">In its batch, which is nearly always the same as in the first one.</param>
    private ChannelColumns ChannelNamed(ReadOnlySpan<byte> name, int place)
    {
        for (var i = 0; i < channels.Count; i++)
        {
            if (channels[(place + i) % channels.Count] is var known && name.SequenceEqual(known.Name))
            {
                return known;
            }
        }

        channels.Add(new(name.ToArray()));
        return channels[^1];
    }

    private void Include(double time) => span = (Math.Min(span.Start, time), Math.Max(span.End, time));

    private sealed class ChannelColumns(byte[] name)
    {
        private readonly List<long> valueCounts = [], timeCounts = [];
        private readonly List<double> allValues = [], allTimes = [], starts = [];

        public byte[] Name => name;

        public void Add(ReadOnlySpan<double> values, ReadOnlySpan<double> times, double? start)
        {
            valueCounts.Add(values.Length);
            timeCounts.Add(times.Length);
            allValues.AddRange(values);
            allTimes.AddRange(times);
            if (start is { } regular)
            {
                starts.Add(regular);
            }
        }

        public byte[] Build()
        {
            var writer = new ArrayBufferWriter<byte>();
            writer.WriteIntegers(CollectionsMarshal.AsSpan(valueCounts));
            writer.WriteIntegers(CollectionsMarshal.AsSpan(timeCounts));
            writer.WriteDoubles([.. starts]);
            writer.WriteDoubles([.. allTimes]);
            writer.WriteDoubles([.. allValues]);
            return writer.WrittenSpan.ToArray();
        }
    }
}

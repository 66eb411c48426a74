using System.Buffers;
using CardioMesh.Storage.Chunks;
using CardioMesh.V1;
using CsCheck;
using Google.Protobuf;

namespace CardioMesh.Storage.Tests;

public sealed class ChunkTests
{
    private const string Seed = "0000chunks01";

    // A number, four bytes, and a group that holds what would be a sequence number and a channel outside it.
    private static readonly byte[] UnknownFields =
        [0xF8, 0x06, 42, 0x4D, 1, 2, 3, 4, 0x53, 0x10, 9, 0x1A, 1, 0, 0x54];

    private static readonly Gen<double> AnyFinite =
        Gen.Long.Select(BitConverter.Int64BitsToDouble).Where(double.IsFinite);

    private static readonly Gen<double> Edge = Gen.OneOf(
        0.0, -0.0, double.Epsilon, double.MaxValue, double.MinValue, 0.1 + 0.2, 9007199254740993, -9.3e18, 1e-9);

    private static readonly Gen<double> ShortDecimal = Gen.Select(Gen.Int[-99_999, 99_999], Gen.Int[0, 5])
        .Select(number => double.Parse($"{number.Item1}e-{number.Item2}"));

    private static readonly Gen<double> Level = Gen.Int[-8, 8].Select(count => count / 12.84);

    // Mostly one kind with a few strangers, since a coding is chosen from a sample of the values.
    private static readonly Gen<double[]> Series =
        Gen.OneOf(Mostly(AnyFinite), Mostly(Edge), Mostly(ShortDecimal), Mostly(Level));

    private static readonly Gen<Signal> Signals = Gen.Select(
        Gen.OneOf("hr", "bp", "a'b\0/é"), Gen.OneOf("", "mV"), Series, Series, Gen.Bool, AnyFinite,
        (name, unit, values, times, isRegular, start) => new Signal
        {
            Name = name,
            Unit = unit,
            Values = { values.Take(times.Length) },
            Times = { isRegular ? [] : times.Take(values.Length) },
            Regular = isRegular ? new() { Start = start, Rate = 1 + values.Length % 3 } : null,
        });

    private static readonly Gen<Batch[]> Runs = Gen.Select(Signals.Array[0, 3], AnyFinite.Array[0, 2], Gen.Bool)
        .Select((signals, markers, isFromLaterRelease) =>
        {
            var batch = new Batch { Source = "cart", Channels = { signals.DistinctBy(signal => signal.Name) } };
            batch.Markers.Add(markers.Select(time => new Marker { Time = time, Label = "cue" }));
            batch.MergeFrom(isFromLaterRelease ? UnknownFields : []);
            batch.Channels.FirstOrDefault()?.MergeFrom(isFromLaterRelease ? UnknownFields : []);
            return batch;
        })
        .Array[1, 8]
        .Select(batches =>
            batches.Select((batch, index) => new Batch(batch) { Sequence = 7 + index * index }).ToArray());

    [Fact]
    public void Any_finite_doubles_come_back_to_the_last_bit() =>
        Series.Sample(
            values =>
            {
                var writer = new ArrayBufferWriter<byte>();
                writer.WriteDoubles(values);
                var bytes = writer.WrittenSpan;

                Assert.Equal(
                    values.Select(BitConverter.DoubleToInt64Bits),
                    bytes.ReadDoubles().Select(BitConverter.DoubleToInt64Bits));
                Assert.True(bytes.IsEmpty);
            },
            seed: Seed,
            iter: 3000);

    [Fact]
    public void Any_batches_come_back_as_the_same_bytes_and_a_channel_needs_no_other_part() =>
        Runs.Sample(
            batches =>
            {
                var (run, parts) = ChunkBuilder.Pack(batches);
                var runs = Array.ConvertAll(batches, BatchRun.Of);
                Assert.Equal(new(7, runs[^1].Last, runs.Min(one => one.Start), runs.Max(one => one.End)), run);
                var stored = new Chunk(run, []);
                foreach (var (name, contents) in parts)
                {
                    stored.Parts[name] = ChunkSeal.Open(run, name, ChunkSeal.Seal(run, name, contents));
                }

                Assert.Equal(
                    batches.Select(batch => batch.ToByteString()),
                    stored.Unpack(_ => true).Select(batch => batch.ToByteString()));
                stored.Parts.Remove("bp");
                Assert.Equal(
                    batches.Select(batch => batch.Clone().KeepChannels(name => name == "hr").ToByteString()),
                    stored.Unpack(name => name == "hr").Select(batch => batch.ToByteString()));
            },
            seed: Seed,
            iter: 500);

    [Fact]
    public void Every_flipped_bit_every_cut_and_every_changed_key_is_detected()
    {
        var run = new BatchRun(1, 256, 0, 255.99);
        var body = ChunkSeal.Seal(run, "hr", [.. Enumerable.Range(0, 100).Select(i => (byte)(i * i))]);

        (BatchRun Run, string Part, byte[] Body)[] damaged =
        [
            .. from bit in Enumerable.Range(0, 8 * body.Length)
               let flipped = body.Select((one, at) => (byte)(at == bit / 8 ? one ^ (1 << (bit % 8)) : one))
               select (run, "hr", flipped.ToArray()),
            .. Enumerable.Range(0, body.Length).Select(length => (run, "hr", body[..length])),
            (run, "bp", body),
            (run with { First = 2 }, "hr", body),
            (run with { End = 1 }, "hr", body),
        ];

        Assert.All(
            damaged, one => Assert.Throws<InvalidDataException>(() => ChunkSeal.Open(one.Run, one.Part, one.Body)));
    }

    private static Gen<double[]> Mostly(Gen<double> usual) =>
        Gen.Frequency((200, usual), (1, AnyFinite), (1, Edge)).Array[0, 300];
}

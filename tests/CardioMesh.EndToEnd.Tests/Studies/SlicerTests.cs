using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.Transfer.Streaming;
using CardioMesh.V1;
using CsCheck;

namespace CardioMesh.EndToEnd.Tests.Studies;

public class SlicerTests
{
    // Steps of zero are equal times, and negative ones are clock jumps.
    private static readonly Gen<double[]> Times = OneOf(0, 0, 0.01, 0.3, 2.5, 40, -7.0).Array[0, 300]
        .Select(steps => steps.Select((_, index) => steps.Take(index + 1).Sum()).ToArray());

    private static readonly Gen<SignalSet> Recordings = Gen.Select(
        Times, Times, Gen.Double[-50, 50], OneOf(0.2, 1, 3, 125, 1000), Gen.Int[0, 2000], Recording);

    [Fact]
    public void Batches_fit_the_limit_and_join_to_exactly_what_was_cut()
    {
        var limits = new Limits { MaxBatchBytes = 2000 };
        for (var stream = 1u; stream <= 60; stream++)
        {
            var signals = Recordings.Generate(new PCG(stream, seed: 2), null, out _);

            var slices = Slicer.Cut(signals, limits).ToList();

            var parts = slices.SelectMany(slice => slice.Batch.Channels).ToLookup(part => part.Name);
            Assert.All(signals.Channels, whole => Assert.Equal(Samples(whole), parts[whole.Name].SelectMany(Samples)));
            Assert.Equal(signals.Markers, slices.SelectMany(slice => slice.Batch.Markers));
            Assert.All(slices, slice => Assert.InRange(slice.Batch.CalculateSize(), 1, limits.MaxBatchBytes));
            Assert.Equal(slices.Select(slice => slice.Elapsed).Order(), slices.Select(slice => slice.Elapsed));
        }
    }

    [Theory, InlineData(600, 600), InlineData(86_400, 7200)]
    public void A_batch_is_a_second_long_unless_the_recording_is_very_long(int seconds, int batches) =>
        Assert.Equal(batches, Slicer.Cut(Recording([], [], 0, 2, 2 * seconds), Limits.Default).Count());

    [Fact]
    public void A_clock_jump_takes_no_time_to_play()
    {
        var slices = Slicer.Cut(Recording([100, 103, 1, 3], [], 0, 1, 0), Limits.Default);

        Assert.Equal([0, 3, 3, 5], slices.Select(slice => slice.Elapsed));
    }

    private static Gen<double> OneOf(params double[] values) => Gen.Int[0, values.Length - 1].Select(i => values[i]);

    private static IEnumerable<(double, double)> Samples(Signal signal) =>
        signal.Values.Select((value, index) => (signal.TimeAt(index), value));

    private static SignalSet Recording(double[] breaths, double[] markers, double start, double rate, int count) =>
        new()
        {
            Channels =
        {
            new Signal { Name = "vo2", Times = { breaths }, Values = { Counting(breaths.Length) } },
            new Signal { Name = "bp", Regular = new() { Start = start, Rate = rate }, Values = { Counting(count) } },
        },
            Markers = { markers.Select((time, index) => new Marker { Time = time, Label = $"m{index}" }) },
        };

    private static IEnumerable<double> Counting(int count) => Enumerable.Range(0, count).Select(index => (double)index);
}

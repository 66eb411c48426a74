using CardioMesh.Core.Signals;
using CsCheck;

namespace CardioMesh.Core.Tests.Signals;

public class MedianFilterTests
{
    [Fact]
    public void A_spike_goes_and_a_step_stays() =>
        Assert.Equal([1, 1, 1, 1, 5, 5, 5], MedianFilter.Apply([1, 90, 1, 1, 5, 5, 5], 3));

    [Fact]
    public void Each_value_is_the_middle_of_its_sorted_window() =>
        Gen.Select(Gen.Int[-4, 4].Select(value => (double)value).Array[0, 30], Gen.Int[0, 20]).Array[200].Sample(
            cases => Assert.All(cases, sample =>
            {
                var (values, half) = sample;
                var expected = values.Select((_, centre) => Enumerable.Range(centre - half, 2 * half + 1)
                    .Select(index => values[Math.Clamp(index, 0, values.Length - 1)]).Order().ElementAt(half));
                Assert.Equal(expected, MedianFilter.Apply(values, 2 * half + 1));
            }),
            seed: "0000000000a1",
            iter: 1);
}

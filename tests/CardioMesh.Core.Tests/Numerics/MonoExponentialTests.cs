using CardioMesh.Core.Numerics;
using CardioMesh.Core.Signals;
using CsCheck;

namespace CardioMesh.Core.Tests.Numerics;

public class MonoExponentialTests
{
    [Fact]
    public void A_noise_free_rise_or_fall_gives_back_its_parameters() =>
        Gen.Select(Gen.Double[0.01, 5000], Gen.Bool, Gen.Double[0, 19], Gen.Double[5, 200])
            .Array[300].Sample(
            draws => Assert.All(draws, draw =>
            {
                var (size, falls, delay, tau) = draw;
                var amplitude = falls ? -size : size;
                var times = Interpolation.Grid(20, 2.5, 90);

                var fit = MonoExponential.Fit(
                    times, [.. times.Select(t => 7 + amplitude * (1 - Math.Exp((delay - t) / tau)))], 7);

                Assert.Equal(1, fit.Amplitude / amplitude, 1e-6);
                Assert.Equal(delay, fit.Delay, 1e-5);
                Assert.Equal(1, fit.Tau / tau, 1e-6);
            }),
            seed: "0000000000a1",
            iter: 1);

    [Fact]
    public void A_flat_signal_has_no_covariance() =>
        Assert.Null(MonoExponential.Fit([1, 2, 3, 4, 5], [7, 7, 7, 7, 7], 7).Covariance);
}

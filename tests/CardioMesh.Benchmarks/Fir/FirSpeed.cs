using CardioMesh.V1;

namespace CardioMesh.Benchmarks.Fir;

/// <summary>
/// The whole analysis, bands and baselines included, against the baseline's tuning and solution alone.
/// </summary>
internal sealed class FirSpeed : IMeasurement
{
    private const int Draws = 5;
    public string Name => "fir-speed";

    public Task RunAsync()
    {
        using var python = new Python();
        python.Run(
            "import fir, numpy; rng = numpy.random.default_rng(1); draws = [fir.simulate(rng) for _ in "
            + $"range({Draws})]");
        var draws = python.Get<double[][][]>("draws");
        foreach (var kernel in (string[])["ss", "dc"])
        {
            var requests = Array.ConvertAll(
                draws, draw => Scenario.Request(draw[0], draw[1], new() { Kernel = kernel, Order = 300 }));
            Race.Run(
                $"{kernel}, {Draws} records of 1,200 samples, order 300",
                () => Array.ForEach(requests, request => Local.Fir.IdentifyFir(request)),
                () => python.Run($"for u, y, _ in draws: fir.identify(u, y, 300, '{kernel}')"),
                rounds: kernel == "ss" ? 7 : 3,
                warmUps: kernel == "ss" ? 5 : 1);
        }

        foreach (var (samples, order) in new[] { (1200, 300), (12_000, 300), (120_000, 300), (120_000, 75) })
        {
            Grow(samples, order);
        }

        return Task.CompletedTask;
    }

    /// <summary>All that is allocated bounds the peak from above.</summary>
    private static void Grow(int samples, int order)
    {
        var random = new Random(1);
        double[] speed = [.. Enumerable.Range(0, samples).Select(time => time % 1200 is >= 240 and < 720 ? 8.0 : 3)];
        var vo2 = new Core.Signals.FirstOrder(10, 20).Simulate(speed, 1, 3);
        var noisy = Array.ConvertAll(vo2, value => MathNet.Numerics.Distributions.Normal.Sample(random, value, 20));
        var request = Scenario.Request(speed, noisy, new FirOptions { Order = order });
        var allocated = GC.GetAllocatedBytesForCurrentThread();
        var times =
            Enumerable.Range(0, 5).Select(_ => Race.Time(() => Local.Fir.IdentifyFir(request))).Order().ToList();
        allocated = (GC.GetAllocatedBytesForCurrentThread() - allocated) / times.Count;
        Console.WriteLine(
            $"{samples:N0} samples, order {order}: {times[2].TotalMilliseconds:F0} ms, {allocated / 1e6:F0} MB "
            + $"allocated in all (the regressors alone would take {8e-6 * samples * order:F0} MB)");
    }
}

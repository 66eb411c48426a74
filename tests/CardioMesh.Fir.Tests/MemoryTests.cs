using Grpc.Core;
using static CardioMesh.Testing.MemoryLimit;

namespace CardioMesh.Fir.Tests;

public class MemoryTests
{
    private static readonly long Default = Limits.Default.MaxAnalysisBytes;

    [Theory, InlineData(760_000, 1), InlineData(1, 1.5e-6)]
    public void Few_samples_on_a_huge_grid_are_refused(double interval, double step) =>
        AssertRefuses(Default, "raise `step`", services => Fit(services, Sparse(interval), new() { Step = step }));

    [Fact]
    public void A_cohort_is_held_to_the_limit_rather_than_leaving_the_recording_out()
    {
        FirRecording[] recordings = [new() { Label = "far apart", Signals = Sparse(760_000) }];
        var (tuning, comparison) = (
            new TuneFirOnCohortRequest { Recordings = { recordings } },
            new CompareFirTuningsRequest { Recordings = { recordings } });

        AssertRefuses(Default, "`step`", each => Client(each).TuneFirOnCohort(tuning, cancellationToken: Cancellation));
        AssertRefuses(
            Default, "`step`", each => Client(each).CompareFirTunings(comparison, cancellationToken: Cancellation));
    }

    [Fact]
    public void The_estimate_in_a_refusal_is_the_limit_under_which_the_request_runs()
    {
        var signals = Signals(Speed(), NoisyVo2(noise: 1));

        var estimate = AssertRefuses(4 * Mebibyte, "lower `order`", services => Fit(services, signals, new()));

        AssertHolds(Truth.Gain, Fit(Of(estimate), signals, new()).Gain);
    }

    [Fact]
    public void The_highest_order_on_a_day_of_seconds_is_within_the_default()
    {
        var speed = Interpolation.Grid(0, 1, 86_400).Select(time => Math.Floor(time / 600) % 2).ToArray();
        var options = new FirOptions { Order = Limits.Default.MaxFirOrder };

        var estimate = AssertRefuses(Mebibyte, "`order`", each => Fit(each, Signals(speed, speed), options));

        // The normal matrix alone has order² doubles.
        Assert.InRange(estimate, 8L * options.Order * options.Order, Default);
    }

    private static FirService.FirServiceClient Client(CallInvoker services) => new(services);

    private static IdentifyFirResponse Fit(CallInvoker services, SignalSet signals, FirOptions options) =>
        Client(services).IdentifyFir(new() { Signals = signals, Options = options }, cancellationToken: Cancellation);

    private static SignalSet Sparse(double interval)
    {
        var times = Interpolation.Grid(0, interval, 14);
        double[] speed = [.. times.Select((_, index) => index / 3 % 2.0)];
        return Signals(new Series("speed", "", times, speed), new Series("vo2", "", times, Noisy(speed, 0.1)));
    }
}

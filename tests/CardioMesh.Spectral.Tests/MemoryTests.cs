using Grpc.Core;
using static CardioMesh.Testing.MemoryLimit;

namespace CardioMesh.Spectral.Tests;

public class MemoryTests
{
    [Theory, InlineData(false, "`until`"), InlineData(true, "`periods`")]
    public void Few_samples_over_months_are_refused(bool isPlanned, string remedy)
    {
        var options = isPlanned ? new MngOptions { Period = 60, Starts = { 0 } } : new();

        AssertRefuses(64 * Mebibyte, remedy, each => MngWith(each, options, Sparse("power"), Sparse("vo2")));
    }

    [Fact]
    public void An_ordinary_test_runs_in_a_few_mebibytes()
    {
        var power = Prbs.ToSeries("power");

        var response = MngWith(Of(4 * Mebibyte), new(), power, Response(power, tau: 25));

        Assert.Equal(FirstOrderMng(25, 450, 2, 3, 4), response.Mng.Value, tolerance: 0.5);
    }

    [Fact]
    public void Daily_counts_one_day_on_the_grid_however_many_there_are()
    {
        var times = Interpolation.Grid(0, 3600, 10 * 24);
        var request = new AnalyzeDailyRequest
        {
            Signals = Set(new Series("acc", "g", times, [.. times.Select(_ => 0.1)]), new("vo2", "", times, times)),
        };

        AssertRefuses(4 * Mebibyte, "fewer days", services => Daily(services));
        Assert.Equal(10, Daily(Of(8 * Mebibyte)).Days.Count);

        AnalyzeDailyResponse Daily(CallInvoker services) =>
            new DailyService.DailyServiceClient(services).AnalyzeDaily(request, cancellationToken: Cancellation);
    }

    private static Series Sparse(string name) =>
        new(name, "", Interpolation.Grid(0, 1e6, 10), [.. Enumerable.Range(0, 10).Select(index => index % 2.0)]);

    private static ComputeMngResponse MngWith(CallInvoker services, MngOptions options, params Series[] channels) =>
        new SpectralService.SpectralServiceClient(services).ComputeMng(
            new() { Signals = Set(channels), Options = options }, cancellationToken: Cancellation);
}

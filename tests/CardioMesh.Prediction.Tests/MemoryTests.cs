using Grpc.Core;
using static CardioMesh.Testing.MemoryLimit;

namespace CardioMesh.Prediction.Tests;

public class MemoryTests
{
    [Fact]
    public void Sparse_samples_that_stand_for_millions_of_rows_are_refused() => AssertRefuses(
        Limits.Default.MaxAnalysisBytes, "`max_gap`", services => ValidateSparse(services, count: 2500, maxGap: 600));

    [Fact]
    public void The_same_samples_run_where_their_gaps_are_not_bridged()
    {
        var validation = ValidateSparse(Of(64 * Mebibyte), count: 2500, maxGap: 1);

        Assert.Equal(3, validation.Subjects.Count);
    }

    [Fact]
    public void A_prediction_is_estimated_from_its_rows_before_they_are_made()
    {
        var signals = Sparse(150_000, interval: 30);

        var estimate = AssertRefuses(Limits.Default.MaxAnalysisBytes, "in steps", each => PredictWith(each, signals));

        // The response alone has seven channels of doubles, one for each second.
        Assert.InRange(estimate, 150_000 * 30 * 7 * 8, 4 * Limits.Default.MaxAnalysisBytes);
    }

    [Fact]
    public void A_week_of_seconds_is_predicted_within_the_default()
    {
        var signals = Sparse(7 * 86_400, interval: 1);

        var estimate = AssertRefuses(Mebibyte, "shorter record", services => PredictWith(services, signals));

        Assert.InRange(estimate, 7 * 86_400 * 7 * 8, Limits.Default.MaxAnalysisBytes);
    }

    private static PredictVo2Response PredictWith(CallInvoker services, SignalSet signals) =>
        new PredictionService.PredictionServiceClient(services).PredictVo2(
            new() { Signals = signals }, cancellationToken: Token);

    private static SignalSet Sparse(int count, double interval)
    {
        var times = Interpolation.Grid(0, interval, count);
        return new()
        {
            Subject = new() { Mass = 70 },
            Channels = { Wave("hr", 100), Wave("acc", 0.3), Wave("vo2", 1200) },
        };

        Signal Wave(string name, double mean) =>
            new Series(name, "", times, [.. times.Select(time => mean * (1 + 0.3 * Math.Sin(time)))]).ToSignal();
    }

    private static Vo2Validation ValidateSparse(CallInvoker services, int count, double maxGap) =>
        new PredictionService.PredictionServiceClient(services).ValidateVo2(
            new()
            {
                Recordings =
                {
                    "abc".Select(name => new Vo2Recording { Subject = $"{name}", Signals = Sparse(count, 600) }),
                },
                Options = new() { Features = { "hr" }, MaxGap = maxGap },
            },
            cancellationToken: Token);
}

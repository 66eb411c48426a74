using CardioMesh.Core.Statistics;
using CardioMesh.V1;

namespace CardioMesh.Core.Tests.Statistics;

public class EstimatesTests
{
    [Theory]
    [InlineData(1, 12.706205), InlineData(2, 4.302653), InlineData(10, 2.228139), InlineData(42, 2.018082)]
    [InlineData(4, 2.776445), InlineData(1000, 1.962339), InlineData(double.PositiveInfinity, 1.959964)]
    public void The_interval_and_p_follow_the_table_of_t(double freedom, double t)
    {
        var estimate = Estimates.Of(value: 2 * t, standardError: 2, freedom, "s");

        Assert.Equal(0, estimate.Low, 1e-5);
        Assert.Equal(4 * t, estimate.High, 1e-5);
        Assert.Equal(0.05, estimate.P, 1e-6);
        Assert.Equal(100 / t, estimate.RelativeError, 1e-9);
    }

    [Theory, InlineData(double.NaN, 5), InlineData(double.PositiveInfinity, 5), InlineData(1, 0)]
    public void Without_a_usable_error_only_the_value_is_set(double error, double freedom) =>
        Assert.Equal(new Estimate { Value = 3, Unit = "s" }, Estimates.Of(3, error, freedom, "s"));

    [Fact]
    public void A_negative_factor_swaps_the_ends() =>
        Assert.Equal(
            new Estimate { Value = -6, StandardError = 2, Low = -12, High = -2, Unit = "W" },
            new Estimate { Value = 3, StandardError = 1, Low = 1, High = 6 }.Times(-2, "W"));

    [Fact]
    public void Equal_variances_add_their_degrees_of_freedom() =>
        Assert.Equal(new EstimatedVariance(4, 16), new EstimatedVariance(2, 8) + new EstimatedVariance(2, 8));
}

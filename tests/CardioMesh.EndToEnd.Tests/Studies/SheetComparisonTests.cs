using CardioMesh.Formats.Exports;
using CardioMesh.Transfer.Papers;

namespace CardioMesh.EndToEnd.Tests.Studies;

public sealed class SheetComparisonTests
{
    private static readonly object[] Headers =
    [
        "Statistic", "p", "Estimate", "95% low", "95% high",
        "Delay (s)", "Delay, SE (s)", "Delay, 95% low (s)", "Delay, 95% high (s)",
    ];

    private static readonly double[] Printed = [0.001, 0.0001, 2.5, -0.001, 5, 0, 2, -4, 4];

    [Theory]
    [InlineData("Statistic", 5e-7, false), InlineData("Statistic", 5e-6, true)]
    [InlineData("p", 5e-11, false), InlineData("p", 5e-10, true)]
    [InlineData("95% low", 2e-6, false), InlineData("95% low", 2e-5, true)]
    [InlineData("Delay (s)", 2e-6, false), InlineData("Delay (s)", 2e-5, true)]
    [InlineData("Estimate", double.NaN, true)]
    public void A_number_near_zero_is_held_to_a_millionth_of_its_own_scale(string header, double change, bool differs)
    {
        var fresh = Printed.ToArray();
        fresh[Array.IndexOf(Headers, header)] += change;

        var named = SheetComparison.Differences(SheetOf(fresh), SheetOf(Printed)).Select(text => text.Split(':')[0]);

        Assert.Equal(differs ? [$"Tests, row 2, {header}"] : [], named);
    }

    private static Sheet SheetOf(double[] numbers) => new("Tests", [Headers, [.. numbers.Cast<object>()]]);
}

using CardioMesh.Formats;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Spectral.Tests;

/// <summary>The two PRTS walks of each of 16 people (Beltrame, Amelard, Wong and Hughson 2017).</summary>
public class RealWalkTests
{
    private static readonly Lazy<List<(SignalSet Signals, double[] WarmUps)>> People = new(() =>
    [
        .. from line in File.ReadLines(RealData.PathOf("wearables/subjects.csv")).Skip(1)
           let cells = line.Split(',')
           let file = SignalFile.Read(RealData.PathOf($"wearables/{cells[0]}.csv"), new ReadOptions())
           select (file.Signals, cells[2..].Select(cell => double.Parse(cell, null)).ToArray()),
    ]);

    [Fact]
    public void Both_walks_averaged_give_the_values_of_the_numpy_baseline()
    {
        var values = People.Value.ConvertAll(person => Walks(person.Signals, person.WarmUps).Mng.Value);

        Assert.All(values.Zip([71.5, 67.7, 71.2, 64.6]), pair => Assert.Equal(pair.Second, pair.First, tolerance: 0.1));
        Assert.Equal(64.2, values.Median(), tolerance: 0.1);
    }

    /// <summary>The shirt counts almost no steps in some slow first units, which then look like rest.</summary>
    [Theory, InlineData("acc", 10), InlineData("cadence", 40)]
    public void The_standard_prts_is_found_twice_in_every_record(string input, double tolerance) =>
        Assert.All(People.Value, person =>
        {
            var protocol = Compute(person.Signals, new() { Input = input }).Protocol;

            Assert.Equal(
                ("prts", true, 2, 2), (protocol.Kind, protocol.Standard, protocol.Bouts.Count, protocol.PeriodCount));
            Assert.All(protocol.Bouts.Zip(person.WarmUps), pair =>
            {
                Assert.Equal(pair.Second, pair.First.WarmUpStart, tolerance);
                Assert.Equal(pair.Second + 300, pair.First.Start, tolerance);
            });
        });

    [Fact]
    public void Without_options_every_record_gives_a_good_result_from_its_acceleration() =>
        Assert.All(People.Value, person =>
        {
            var result = Compute(person.Signals, new());

            Assert.Equal(("acc", Verdict.Good), (result.Options.Input, result.Quality.Verdict));
            Assert.Contains(result.Quality.Notices, notice => notice.Code == "INPUT_CHOSEN");
        });

    [Fact]
    public void Every_single_walk_has_at_least_a_lower_end_for_its_equivalent_tau() =>
        Assert.All(
            People.Value.SelectMany(person => person.WarmUps.Select(start => Walks(person.Signals, start))),
            walk => Assert.True(walk.EquivalentTau is null or { HasLow: true }));

    [Fact]
    public void The_standard_errors_of_single_walks_match_how_much_the_two_differ()
    {
        var scores = People.Value.ConvertAll(person =>
        {
            var first = Walks(person.Signals, person.WarmUps[0]).Mng;
            var second = Walks(person.Signals, person.WarmUps[1]).Mng;
            return (first.Value - second.Value) / double.Hypot(first.StandardError, second.StandardError);
        });

        // The central 95% of the root mean square of 16 standard normal scores.
        Assert.InRange(scores.RootMeanSquare(), 0.66, 1.34);
    }

    private static ComputeMngResponse Walks(SignalSet signals, params double[] warmUps) =>
        Compute(signals, new() { Input = "acc", Period = 780, Starts = { warmUps.Select(start => start + 300) } });

    private static ComputeMngResponse Compute(SignalSet signals, MngOptions options) =>
        Local.Spectral.ComputeMng(new() { Signals = signals, Options = options }, cancellationToken: Cancellation);
}

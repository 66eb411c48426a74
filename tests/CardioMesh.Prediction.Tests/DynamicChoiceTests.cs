using System.Buffers.Binary;
using CardioMesh.Core.Protocols;
using CardioMesh.Prediction.Models;
using Google.Protobuf;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Prediction.Tests;

/// <summary>What the dynamic model keeps and drops, on simulated cyclists whose VO2 is linear in power.</summary>
public class DynamicChoiceTests
{
    private static readonly string[] Channels = ["power", "hr", "ve", "bf"];

    [Fact]
    public void Where_the_truth_is_linear_it_is_no_worse_than_a_plain_ridge_and_drops_the_trees()
    {
        var (training, unseen) = (Cyclists(0, 10), Cyclists(100, 10));
        var file = Fit(new() { Features = { Channels } }, training);
        var ridge = PlainRidge(training);

        var ours = unseen.Average(one => Predict(one.Signals, new() { ModelFile = file }).Score.Rmse);

        Assert.InRange(ours, 0, unseen.Average(one => (ridge(one) - Vo2Of(one)).RootMeanSquare()));
        Assert.Contains("no trees", TrainedModel.Open(file).Card.Choices);
        Assert.DoesNotContain("roots and pairs", TrainedModel.Open(file).Card.Choices);
    }

    [Fact]
    public void A_personal_level_absorbs_a_higher_heart_rate_and_is_the_same_live()
    {
        var options = new PredictionOptions { ModelFile = WithUnseenEffort(new()) };
        var usual = Cyclist(50, unseenEffort: 3).Signals;
        var higher = usual.Map((name, _, value) => name is "hr" ? value + 20 : value);

        var (batch, state, live) = (Predict(higher, options), ByteString.Empty, new List<double>());
        for (var minute = 0; minute < 20; minute++)
        {
            var part = higher.Where((_, time) => (int)(time / 60) == minute);
            var output = Local.Prediction.StepVo2(
                new() { Options = options, Input = new() { Signals = part, State = state, Last = minute == 19 } },
                cancellationToken: Token);
            state = output.State;
            live.AddRange(output.Channels.Where(one => one.Name is "vo2_kg_predicted").SelectMany(one => one.Values));
        }

        // Within a person, 20 bpm stand for 6.7 mL/kg/min.
        Assert.InRange(batch.MeanVo2Kg - Predict(usual, options).MeanVo2Kg, -0.5, 2);
        Assert.Equal(batch.Channel().Values, live);
        Assert.Equal(2, BinaryPrimitives.ReadInt32LittleEndian(options.ModelFile.Span[8..]));
    }

    [Fact]
    public void A_two_sided_model_reads_later_samples_and_so_refuses_to_predict_live()
    {
        var options = new PredictionOptions { ModelFile = WithUnseenEffort(new() { TwoSided = true }) };
        var signals = Cyclist(50, unseenEffort: 3).Signals;

        var (whole, half) = (Predict(signals, options), Predict(signals.Where((_, time) => time < 600), options));

        Assert.InRange(whole.Score.Rmse, 0, 2);
        Assert.NotEqual(whole.Channel().Values[590], half.Channel().Values[590], tolerance: 1e-3);
        Assert.Contains(
            "`two_sided`",
            Refused("BAD_OPTION", () => Local.Prediction.StepVo2(
                new() { Options = options, Input = new() { Signals = signals } }, cancellationToken: Token)).Message);
    }

    [Fact]
    public void The_thesis_preset_grows_full_trees_on_low_passed_vo2()
    {
        // A ripple of 20 s is far above the cut-off, so the trees must not learn it, though each row has a leaf.
        var cohort = Simulated.Treadmill(3, noise: 0).ToList();
        var clean = cohort[0].Signals;
        cohort.ForEach(
            one => one.Signals = one.Signals.Map(
                (name, time, value) => value + (name is "vo2_kg" ? 3 * Math.Cos(Math.PI * time / 10) : 0)));

        var file = Fit(new() { Preset = "thesis", Features = { "hr", "speed", "grade" } }, cohort);

        var trees = TrainedModel.Open(file).Body.Trees;
        Assert.Equal(50, trees.Count);

        // A bootstrap sample holds 1 - 1/e of the 504 rows, and those of a steady stage hardly differ.
        Assert.InRange(trees.Average(tree => tree.Leaves.Count), 200, 330);
        Assert.InRange(Predict(clean, new() { ModelFile = file }).Score.Rmse, 0, 0.7);
    }

    private static ByteString WithUnseenEffort(Vo2TrainingOptions options) =>
        Fit(new(options) { Features = { "power", "hr" } }, Enumerable.Range(0, 6)
            .Select(seed => Cyclist(seed, unseenEffort: 3)));

    private static List<Vo2Recording> Cyclists(int first, int count) =>
        [.. Enumerable.Range(first, count).Select(seed => Cyclist(seed))];

    /// <param name="unseenEffort">The amplitude, in mL/kg/min, of a demand that power does not show.</param>
    private static Vo2Recording Cyclist(int seed, double unseenEffort = 0)
    {
        var random = new Random(seed);
        var (mass, high, rest, phase) =
            (Normal.Sample(random, 75, 8), 100 + 100 * random.NextDouble(), Normal.Sample(
                random, 60, 12), 7 * random.NextDouble());
        double[] power =
            [.. Enumerable.Range(0, 1200).Select(t => Pseudorandom.Prbs.LevelAt(t + 30 * seed) == 1 ? high : 25)];
        double[] demand =
            [.. power.Select((watts, t) => 6 + 10 * watts / mass + unseenEffort * Math.Sin(t / 40.0 + phase))];
        var vo2 = new FirstOrder(1, Simulated.Tau).Simulate(demand, 1, demand[0]);
        var (size, pace) = (Normal.Sample(random, 0.025, 0.003) * mass, Normal.Sample(random, 14, 3));
        var signals = new SignalSet
        {
            Subject = new() { Mass = mass },
            Channels =
            {
                Simulated.Each("power", power),
                Noisy("hr", value => rest + 3 * value, 2),
                Noisy("ve", value => size * value, 3),
                Noisy("bf", value => pace + 0.4 * value, 3),
                Noisy("vo2_kg", value => value, 1),
            },
        };
        return new() { Subject = $"s{seed:000}", Signals = signals };

        Signal Noisy(string name, Func<double, double> of, double sd) =>
            Simulated.Each(name, vo2.Select(value => of(value) + Normal.Sample(random, 0, sd)));
    }

    private static Vector<double> Vo2Of(Vo2Recording one) =>
        CreateVector.DenseOfEnumerable(one.Signals.Channels[^1].Values);

    /// <summary>Each channel through six lags, standardised, with scikit-learn's <c>Ridge(100)</c>.</summary>
    private static Func<Vo2Recording, Vector<double>> PlainRidge(List<Vo2Recording> training)
    {
        var all = training.Select(Bank).Aggregate((top, bottom) => top.Stack(bottom));
        var moments = all.EnumerateColumns().Select(column => column.MeanStandardDeviation()).ToList();
        var (x, y) = (Scaled(all), CreateVector.DenseOfEnumerable(training.SelectMany(Vo2Of)));
        var weights = (x.TransposeThisAndMultiply(x) + 100 * CreateMatrix.DenseIdentity<double>(x.ColumnCount))
            .Solve(x.TransposeThisAndMultiply(y));
        return one => Scaled(Bank(one)) * weights + y.Mean();

        Matrix<double> Scaled(Matrix<double> rows) =>
            rows.MapIndexed((_, column, value) => (value - moments[column].Mean) / moments[column].StandardDeviation);

        static Matrix<double> Bank(Vo2Recording one) => CreateMatrix.DenseOfColumns(
            from signal in one.Signals.Channels.SkipLast(1)
            let values =
                signal.Values.Select(value => signal.Name is "power" or "ve" ? value / one.Signals.Subject.Mass : value)
            from tau in new[] { 1e-9, 2, 6, 15, 40, 100, 300 }
            select Lagged([.. values], tau));

        static IEnumerable<double> Lagged(double[] values, double tau)
        {
            var level = values[0];
            return Array.ConvertAll(values, value => level += (1 - Math.Exp(-1 / tau)) * (value - level));
        }
    }
}

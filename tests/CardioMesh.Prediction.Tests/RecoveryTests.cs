using CardioMesh.Prediction.Models;
using CardioMesh.Prediction.Training;
using MathNet.Numerics.Distributions;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace CardioMesh.Prediction.Tests;

/// <summary>Each kind of model finds what was simulated.</summary>
public class RecoveryTests
{
    [Fact]
    public void Steady_recovers_a_curve_that_the_acsm_equation_misses()
    {
        var validation = Validate(new() { Model = "steady" }, Simulated.Treadmill(8));

        Assert.All(validation.Subjects, subject => Assert.Equal(7, subject.Count));
        Assert.InRange(validation.MeanRmse, 0, 0.2);
        Assert.InRange(validation.Baselines.Single(baseline => baseline.Name == "acsm").MeanRmse, 1, 10);
    }

    [Theory, InlineData(4, 3), InlineData(5.5, 6), InlineData(6, 2)]
    public void Steady_predicts_between_the_stages_with_energy(double speed, double grade)
    {
        var signals = new SignalSet
        {
            Subject = new() { Mass = 70 },
            Channels = { Simulated.Each("speed", [speed]), Simulated.Each("grade", [grade]) },
        };

        var response = Predict(signals, Treadmill("steady"));

        var truth = Simulated.SteadyVo2(speed, grade);
        Assert.Equal(truth, response.Channel().Values[0], tolerance: 0.4);
        Assert.Equal(truth * 70 / 200, response.Channel("energy_predicted").Values[0], tolerance: 0.15);
        Assert.Equal(Acsm.Vo2(speed, grade), response.Channel("vo2_kg_acsm").Values[0]);
    }

    // 3.5 + 0.1 x 100 + 1.8 x 100 x 0.05, and 3.5 + 0.2 x 200 + 0.9 x 200 x 0.05.
    [Theory, InlineData(0, 0, 3.5), InlineData(6, 5, 22.5), InlineData(12, 5, 52.5)]
    public void The_acsm_equations_switch_from_walking_to_running(double speed, double grade, double vo2) =>
        Assert.Equal(vo2, Acsm.Vo2(speed, grade), tolerance: 1e-9);

    [Fact]
    public void The_network_recovers_the_noise_free_response_and_its_tau()
    {
        var options = new Vo2TrainingOptions { Model = "network", Folds = 3, Onsets = { 3 * Simulated.StageSeconds } };

        var validation = Validate(options, Simulated.Treadmill(12));

        // The noise alone is 0.5, or 0.43 once half the rows are interpolated.
        Assert.InRange(validation.MeanRmse, 0.4, 0.55);
        Assert.Equal(12, validation.Tau.Pairs.Count);
        Assert.Equal(Simulated.Tau, validation.Tau.Pairs.Average(pair => pair.Measured), tolerance: 1.5);
        Assert.Equal(Simulated.Tau, validation.Tau.Pairs.Average(pair => pair.Predicted), tolerance: 4.0);
    }

    [Fact]
    public void The_training_subjects_choose_enough_neurons_for_a_hump()
    {
        var cohort = Enumerable.Range(0, 3).Select(index =>
        {
            double[] speed = [.. Enumerable.Range(0, 900).Select(second => (second + index) / 100.0)];
            var vo2 = Simulated.Each("vo2_kg", speed.Select(x => 20 - 0.5 * (x - 4.5) * (x - 4.5)));
            var signals = new SignalSet
            {
                Subject = new() { Mass = 70 },
                Channels = { Simulated.Each("speed", speed), vo2 },
            };
            return new Vo2Recording { Subject = $"s{index}", Signals = signals };
        });

        var file = Fit(new() { Model = "network", Features = { "speed" }, Neurons = { 1, 4 } }, cohort);

        Assert.Equal(["hidden neurons: 4"], TrainedModel.Open(file).Card.Choices);
    }

    [Fact]
    public void Dynamic_serves_cycling_with_power_and_keeps_the_gain_of_each_harmonic()
    {
        var validation = Validate(new() { Folds = 3 }, Enumerable.Range(0, 6).Select(Simulated.Ride));

        Assert.Equal(["power", "mass"], validation.Options.Features);
        Assert.InRange(validation.MeanRmse, 0.3, 0.6);
        Assert.InRange(validation.Overall.Coverage, 0.92, 0.99);
        // Gain 1 / sqrt(1 + (2 pi k tau / 450)^2) at k = 2, 3, 4, over that at k = 1.
        Assert.Equal(6, validation.Mng.Pairs.Count);
        Assert.Equal(68.7, validation.Mng.Pairs.Average(pair => pair.Predicted), tolerance: 2.0);
    }

    [Theory, InlineData("dynamic"), InlineData("forest"), InlineData("network"), InlineData("steady")]
    public void A_feature_that_never_varies_gives_the_mean(string kind)
    {
        var flat = Simulated.Walk(0).Where((_, time) => time < 240).Map((name, _, _) => name == "hr" ? 70 : 8);
        var cohort = Enumerable.Range(0, 3).Select(index => new Vo2Recording { Subject = $"s{index}", Signals = flat });

        var file = Fit(new() { Model = kind, Features = { "hr" } }, cohort);

        Assert.Equal(8, Predict(flat, new() { ModelFile = file }).MeanVo2Kg, tolerance: 1e-6);
    }

    [Fact]
    public void Exported_trees_predict_what_ml_net_does()
    {
        var random = new Random(1);
        var examples = Enumerable.Range(0, 400)
            .Select(_ => Enumerable.Range(0, 3).Select(_ => Math.Round(5 * random.NextDouble(), 1)).ToArray())
            .Select(row => (Row: row, Target: 10 + row[0] * row[1]))
            .ToList();
        var context = new MLContext(1);
        var data = TreeFitting.Load(context, examples, width: 3);
        var expected = TreeFitting.ForestTrainer(context, count: 5, seed: 1)
            .Fit(data)
            .Transform(data)
            .GetColumn<float>("Score");

        var ours = new Regression(new() { Trees = { TreeFitting.Bag(examples, width: 3, count: 5, seed: 1) } });

        var predicted = ours.Along(examples.Select(each => each.Row), examples.Count, 1, isTwoSided: false, []);
        Assert.All(predicted.Zip(expected), each => Assert.Equal(each.Second, each.First, tolerance: 1e-4));
    }

    [Fact]
    public void The_networks_gradient_is_the_slope_of_its_loss()
    {
        var normal = new Normal(0, 1, new Random(2));
        var loss = new NetworkLoss([Draw(30), Draw(30)], Draw(30), neurons: 3, penalty: 0.1);
        var (point, gradient) = (Draw(loss.ParameterCount), new double[loss.ParameterCount]);

        loss.At(point, gradient);

        Assert.All(
            gradient, (slope, k) => Assert.Equal((Moved(k, 1e-6) - Moved(k, -1e-6)) / 2e-6, slope, tolerance: 1e-6));

        double[] Draw(int count) => [.. normal.Samples().Take(count)];

        double Moved(int k, double by) =>
            loss.At([.. point.Select((x, i) => i == k ? x + by : x)], new double[point.Length]);
    }
}

using CardioMesh.Core.Signals;
using CardioMesh.Core.Statistics;
using CardioMesh.V1;
using MathNet.Numerics.Distributions;

namespace CardioMesh.Analyses.Prediction;

/// <summary>
/// A simulated walk at changing paces in a smart shirt, with no gas analysis. Its levels are roughly those of the
/// built-in model's subjects, so it shows the plumbing and not the model's accuracy.
/// </summary>
public sealed class ShirtWalkScenario : IDemoScenario
{
    private const int BoutSeconds = 120;
    private const double BriskCadence = 135;

    private static readonly double[] Cadences = [0, 105, 135, 75, 0, 105, 135, 0];

    public string RecordingId => "shirt-walk";

    public string Quantity => "mean VO2 (mL/kg/min)";

    public DemoVisit Simulate(Random random)
    {
        var mass = Math.Round(62 + 30 * random.NextDouble());
        var economy = 0.9 + 0.2 * random.NextDouble();
        double[] cadence = [.. Cadences.SelectMany(pace => Enumerable.Repeat(pace, BoutSeconds))];
        var effort = Array.ConvertAll(cadence, pace => Math.Pow(pace / BriskCadence, 1.3));
        var signals = new SignalSet
        {
            Subject = new() { Mass = mass },
            Channels =
            {
                Noisy("hr", Follow(rest: 68, rise: 38 * economy, tau: 25), sd: 1.5),
                Noisy("ve", Follow(rest: 0.15 * mass, rise: 0.3 * mass * economy, tau: 45), sd: 1),
                Noisy("bf", Follow(rest: 18, rise: 10, tau: 20), sd: 1.5),
                Noisy("acc", Array.ConvertAll(effort, share => 0.02 + 0.5 * share), sd: 0.02),
                Noisy("cadence", cadence, sd: 0),
            },
        };
        Rule[] rules = [RuleOf("vo2-live", Trigger.Live), RuleOf("vo2", Trigger.RecordingClosed)];
        return new DemoVisit(signals, rules, Follow(rest: 5.7, rise: 14 * economy, tau: 35).Average());

        double[] Follow(double rest, double rise, double tau) =>
            Array.ConvertAll(new FirstOrder(rise, tau).Simulate(effort, step: 1), above => rest + above);

        Signal Noisy(string name, double[] values, double sd) => new()
        {
            Name = name,
            Regular = new() { Rate = 1 },
            Values = { values.Select(value => Math.Abs(Normal.Sample(random, value, sd))) },
        };
    }

    public Estimate? Fitted(Result result) =>
        result.Prediction is { } prediction ? Estimates.ValueOnly(prediction.MeanVo2Kg, "mL/kg/min") : null;

    private static Rule RuleOf(string id, Trigger trigger) =>
        new() { Id = id, Trigger = trigger, Analysis = new() { Prediction = new() } };
}

namespace CardioMesh.Tilt.Tests;

public class SubjectTests
{
    private static readonly Series Stepping = TiltProtocol.Stepping.Sample(step: 1);
    private static readonly Series Fes = TiltProtocol.Fes.Sample(step: 1);
    private static readonly TiltModel Plain = new() { Input = "angle", Output = "hr", Structure = "ARX", Gain = new() };

    [Fact]
    public void Separate_experiments_fill_the_matrix_and_show_a_gain_that_changes_sign()
    {
        TiltModel[] models =
        [
            .. Experiment(Fes, gain: 4, angle: 20),
            .. Experiment(Stepping, gain: -0.1, angle: 60),
            .. Experiment(Stepping, gain: 0.1, angle: 20),
            .. Experiment(Angle, gain: 20),
        ];

        var cells =
            TiltSummary.Summarize(new() { Subjects = { new TiltSubject { Models = { models } } } }).Subjects[0].Cells;

        Assert.Equal(
            from input in new[] { "angle", "stepping", "fes" }
            from output in new[] { "hr", "sbp", "dbp" }
            select (input, output),
            cells.Select(cell => (cell.Input, cell.Output)));
        Assert.All(cells, cell => Assert.Equal(cell.Input == "stepping", cell.ClearlyChangesSign));
        Assert.Equal(
            [(20, 0.1), (60, -0.1)], cells[3].Models.Select(model => (model.Angle, Math.Round(model.Gain.Value, 2))));
    }

    [Fact]
    public void A_simulation_adds_the_responses_and_takes_the_model_of_the_nearest_angle()
    {
        var (pole, level) = (Math.Exp(-0.3 / 10), Stepping.Changed((_, _) => 40) with { Name = "angle", Unit = "deg" });
        TiltModel[] models =
            [Model("stepping", -0.1, 70, 90), Model("stepping", 0.25, 35, 80),
                new(Model("angle", 20, 71, 60)) { Sigmoid = true }];

        var hr = new TiltSimulation(Limits.Default)
            .Simulate(new() { Models = { models }, Signals = Set(level, Stepping) }, Token)
            .Signals.Require("hr", Limits.Default);

        Assert.Equal(
            [70, 70 + 12 * (1 - Math.Exp(-1)), 82], hr.At([200, 309.7, 590]), (a, b) => Math.Abs(a - b) < 0.02);

        TiltModel Model(string input, double gain, double angle, double offset) =>
            new(Scored(0, false, angle)) { Input = input, A = { -pole }, B = { gain * (1 - pole) }, Offset = offset };
    }

    /// <summary>
    /// Eight differences of one sign have the exact p 2 / 2^8. Counts of 8, 0 and 0 give χ² = 16, so p = e^-8.
    /// </summary>
    [Fact]
    public void The_cohort_tests_have_their_closed_forms()
    {
        var subjects = Enumerable.Range(1, 8).Select(i => new TiltSubject
        {
            Models =
                { Scored(0.5 + 0.01 * i, sigmoid: true, angle: 69 + 0.3 * i), Scored(0.5, sigmoid: false, angle: 70) },
        });

        var condition = Assert.Single(TiltSummary.Summarize(new() { Subjects = { subjects } }).Conditions);

        Assert.Equal((8, 70), (condition.SubjectCount, condition.Angle));
        Assert.Equal(
            [0.545, 0.045, 2.0 / 256, 2.0 / 256, Math.Exp(-8)],
            [condition.MedianTestR2, condition.SigmoidAdvantage, condition.TestR2P, condition.SigmoidP,
                condition.StructuresP],
            (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void An_unstable_model_is_refused() =>
        Assert.Equal(
            "BAD_MODEL",
            ReasonOf(() => new TiltSimulation(Limits.Default).Simulate(
                new() { Models = { new TiltModel(Scored(0, true, 0)) { A = { -1.01 }, B = { 1 } } } }, Token)));

    private static TiltModel Scored(double r2, bool sigmoid, double angle) =>
        new(Plain) { TestR2 = r2, Sigmoid = sigmoid, Angle = angle };

    private static TiltModel[] Experiment(Series input, double gain, double? angle = null)
    {
        var signals =
            Set([input, .. new[] { "hr", "sbp", "dbp" }.Select(
                name => (Quiet with { Gain = gain }).Respond(name, input, new(1)))]);
        if (angle is { } degrees)
        {
            signals.Channels.Add(new Signal { Name = "angle", Times = { 0 }, Values = { degrees } });
        }

        return [.. Identify(signals, new() { MaxPoles = 1 }).Models];
    }
}

using CardioMesh.Prediction.Validation;

namespace CardioMesh.Prediction.Tests;

public class LeakTests
{
    public static TheoryData<string> Kinds => ["dynamic", "forest", "network", "steady"];

    [Theory, MemberData(nameof(Kinds))]
    public void A_held_out_subjects_vo2_changes_neither_its_predictions_nor_its_intervals(string kind)
    {
        var cohort = Simulated.Treadmill(3).ToList();
        var before = HeldOut();
        cohort[1].Signals = cohort[1].Signals.Map(
            (name, time, value) => name == "vo2_kg" ? 2 * value + time % 7 : value);

        var after = HeldOut();

        Assert.Equal(before[1].Predicted, after[1].Predicted);
        Assert.Equal(before[1].Errors, after[1].Errors);
        Assert.NotEqual(before[0].Predicted[0], after[0].Predicted[0]);

        List<HeldOutSubject> HeldOut() =>
            CrossValidation.Predict(CohortOf(OnTreadmill(kind), cohort), () => { }, Token);
    }

    [Fact]
    public void All_of_a_subjects_recordings_are_held_out_together()
    {
        var again = new Vo2Recording { Subject = "s01", Signals = Simulated.Walk(9) };

        var validation = Validate(new() { Model = "steady" }, Simulated.Treadmill(3).Append(again));

        Assert.Equal(
            [("s00", 7), ("s01", 14), ("s02", 7)], validation.Subjects.Select(score => (score.Subject, score.Count)));
    }

    [Theory, MemberData(nameof(Kinds))]
    public void Later_samples_leave_a_causal_models_past_unchanged(string kind)
    {
        var (past, changedPast, futureDiffers) = Compare(Treadmill(kind));

        Assert.Equal(past, changedPast);
        Assert.True(futureDiffers);
    }

    [Fact]
    public void A_zero_phase_forest_does_see_the_future_and_so_may_not_run_live()
    {
        var training = new Vo2TrainingOptions(OnTreadmill("forest")) { Causal = false };
        var options = new PredictionOptions { ModelFile = Fit(training, Simulated.Treadmill(3)) };

        var (past, changedPast, _) = Compare(options);

        Assert.NotEqual(past, changedPast);
        Assert.Contains(
            "`causal`", Refused(
                "BAD_OPTION", () => Local.Prediction.StepVo2(
                    new() { Options = options }, cancellationToken: Token)).Message);
    }

    [Theory, MemberData(nameof(Kinds))]
    public void The_same_seed_gives_the_same_file_in_any_order_of_subjects(string kind) =>
        Assert.Equal(Treadmill(kind).ModelFile, Fit(OnTreadmill(kind), Simulated.Treadmill(4).Reverse()));

    [Theory, InlineData("forest"), InlineData("network")]
    public void Another_seed_gives_other_predictions(string kind)
    {
        var other = Fit(new(OnTreadmill(kind)) { Seed = 2 }, Simulated.Treadmill(4));

        Assert.NotEqual(
            Predict(Simulated.Walk(5), Treadmill(kind)).MeanVo2,
            Predict(Simulated.Walk(5), new() { ModelFile = other }).MeanVo2);
    }

    private static (double[] Past, double[] ChangedPast, bool FutureDiffers) Compare(PredictionOptions options)
    {
        var signals = Simulated.Walk(5);
        var plain = Predict(signals, options);
        var changed = Predict(signals.Map((_, time, x) => time > 600 ? 1.5 * x : x), options);
        return (Past(plain), Past(changed), plain.MeanVo2 != changed.MeanVo2);

        static double[] Past(PredictVo2Response response) =>
            [.. response.Channels.SelectMany(Calls.Samples).Where(each => each.Time <= 600).Select(each => each.Value)];
    }
}

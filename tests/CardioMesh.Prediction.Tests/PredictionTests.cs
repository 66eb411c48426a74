using CardioMesh.Analyses.Prediction;
using CardioMesh.Prediction.Training;
using CardioMesh.Prediction.Validation;
using MathNet.Numerics.Distributions;

namespace CardioMesh.Prediction.Tests;

public class PredictionTests
{
    [Fact]
    public void Every_missing_feature_is_named()
    {
        var signals = Simulated.Walk(5).Where((name, _) => name != "grade");
        signals.Subject.Sex = "";

        Assert.Contains(
            "'grade', 'sex'", Refused("FEATURE_MISSING", () => Predict(signals, Treadmill("network"))).Message);
        Assert.StartsWith(
            "Subject s00:",
            Refused("FEATURE_MISSING", () => Validate(new() { Model = "forest" }, Simulated.Treadmill(3))).Message);
    }

    [Fact]
    public void The_flag_marks_just_the_seconds_out_of_range()
    {
        var signals = Simulated.Walk(1)
            .Map((name, time, value) => name == "hr" && time is >= 100 and < 110 ? 220 : value);

        var response = Predict(signals, Treadmill("dynamic"));

        var flagged = response.Channel("vo2_out_of_range").Samples().Where(sample => sample.Value == 1);
        Assert.Equal(Enumerable.Range(100, 10), flagged.Select(sample => (int)sample.Time));
        Assert.Contains(response.Warnings, warning => warning.StartsWith("'hr' leaves", StringComparison.Ordinal));
    }

    [Fact]
    public void A_gap_gets_no_prediction_and_a_warning()
    {
        var signals = Simulated.Walk(1).Where((name, time) => name != "hr" || time is <= 100 or >= 200);

        var response = Predict(signals, Treadmill("dynamic"));

        Assert.Equal([130, 200], response.Channel().Times.Where(time => time is >= 130 and <= 200));
        Assert.Contains(response.Warnings, warning => warning.Contains("gaps"));
    }

    [Fact]
    public void Unusable_data_are_refused_with_their_cause()
    {
        var shirt = Simulated.Shirt(1);

        Refused("MASS_MISSING", () => Predict(new(shirt) { Subject = null }));
        Refused("NO_OVERLAP", () => Predict(shirt.Where((name, time) => name == "hr" ? time < 100 : time > 300)));
        Refused("ABSURD_VALUES", () => Predict(shirt.Map((_, _, value) => value * 1e300)));
        Refused(
            "LIMIT_EXCEEDED",
            () => new PredictionAnalysis(new() { MaxAnalysisSamples = 100 }).Predict(shirt, new(), Token));
        Refused("TOO_FEW_SUBJECTS", () => Validate(new(), Simulated.Treadmill(2)));
    }

    [Theory, InlineData("hr,vo2"), InlineData("mass"), InlineData("hr,hr"), InlineData("hr,exercise_time")]
    public void Features_that_cannot_work_are_bad_usage(string features) =>
        Refused("BAD_OPTION", () => TrainingOptionSet.Instance.Complete(new() { Features = { features.Split(',') } }));

    [Fact]
    public void Calibration_moves_towards_the_subject_and_does_not_pile_up()
    {
        var costly = Simulated.Walk(5).Map((name, _, value) => name == "vo2_kg" ? 1.2 * value : value);
        var general = Treadmill("dynamic");

        var personal =
            Local.Prediction.CalibrateVo2(
                new() { Signals = costly, Options = general, Duration = 720 }, cancellationToken: Token);

        var adapted = new PredictionOptions { ModelFile = personal.Contents };
        Assert.Equal(720, personal.Card.Calibration.Duration);
        Assert.InRange(personal.Card.Calibration.Gain, 1.01, 1.21);
        Assert.True(Predict(costly, adapted).Score.Rmse < Predict(costly, general).Score.Rmse);
        Assert.Equal(
            personal, Local.Prediction.CalibrateVo2(
                new() { Signals = costly, Options = adapted, Duration = 720 }, cancellationToken: Token));
    }

    [Fact]
    public void Calibration_refuses_vo2_in_the_wrong_unit()
    {
        var litres = Simulated.Walk(5).Map((name, _, value) => name == "vo2_kg" ? value / 1000 : value);

        Refused(
            "IMPLAUSIBLE_CALIBRATION",
            () => Local.Prediction.CalibrateVo2(
                new() { Signals = litres, Options = Treadmill("dynamic") }, cancellationToken: Token));
    }

    [Fact]
    public void Intervals_widen_with_errors_that_grow()
    {
        var random = new Random(3);
        double[] predicted = [.. Enumerable.Range(0, 20_000).Select(_ => 5 + 30 * random.NextDouble())];
        var measured = Array.ConvertAll(predicted, vo2 => Normal.Sample(random, vo2, 0.5 + 0.1 * vo2));

        var errors = ErrorModel.Fit([new HeldOut(predicted, measured, Seconds: 20_000)]);

        Assert.Equal(10 - 1.96 * 1.5, errors.Low(10), tolerance: 0.15);
        Assert.Equal(30 + 1.96 * 3.5, errors.High(30), tolerance: 0.3);
    }

    [Fact]
    public void Scores_match_a_calculation_by_formula()
    {
        // Errors 1, -1 and 3, whose standard deviation is 2.
        var score = Forecast.Score([new(6, 5, true), new(9, 10, true), new(25, 22, false)]);

        double[] expected = [Math.Sqrt(11 / 3.0), 5 / 3.0, 1, 1 - 3.92, 1 + 3.92, 2 / 3.0];
        Assert.Equal(
            expected,
            [score.Rmse, score.Mae, score.Bias, score.LowerLimit, score.UpperLimit, score.Coverage],
            (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Equal(["rest", "2-3.9", "6+"], score.Intensities.Select(band => band.Intensity));
    }

    [Fact]
    public void Training_stops_when_it_is_cancelled()
    {
        using var source = new CancellationTokenSource();
        var reached = 0;
        var analysis = new ModelTraining(Limits.Default, (done, _) =>
        {
            if ((reached = done) == 1)
            {
                source.Cancel();
            }
        });
        var request = new TrainVo2Request
        {
            Options = new() { Model = "steady" },
            Recordings = { Simulated.Treadmill(4) },
        };

        Assert.ThrowsAny<OperationCanceledException>(() => analysis.Train(request, source.Token));

        Assert.Equal(1, reached);
    }
}

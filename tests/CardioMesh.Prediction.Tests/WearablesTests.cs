using CardioMesh.Formats;
using CardioMesh.Prediction.Validation;

namespace CardioMesh.Prediction.Tests;

/// <summary>On the recordings of Beltrame, Amelard, Wong and Hughson (2017).</summary>
public class WearablesTests
{
    [Fact]
    public void The_line_on_heart_rate_scores_what_scikit_learn_finds()
    {
        var baselines = Baselines.Of(CohortOf(new() { Features = { "hr" } }, Recordings()), Token);

        Assert.Equal(3.64, baselines.Single(baseline => baseline.Name == "hr-line").MeanRmse, tolerance: 0.005);
    }

    [Fact]
    public void The_forest_beats_that_line_and_finds_the_measured_mng_that_numpy_does()
    {
        var validation = Validate(new() { Model = "forest" }, Recordings().Take(4));

        Assert.True(validation.MeanRmse < validation.Baselines.Min(baseline => baseline.MeanRmse));
        Assert.Equal(
            [71.5, 67.7, 71.2, 64.6],
            validation.Mng.Pairs.Select(pair => pair.Measured),
            (a, b) => Math.Abs(a - b) < 0.5);
    }

    [Theory, InlineData("shirt"), InlineData("hr-acc")]
    public void A_built_in_model_fits_its_own_subjects_at_least_as_well_as_its_card_says_of_others(string name)
    {
        var options = new PredictionOptions { Model = name };

        var rmse = Recordings().Average(recording => Predict(recording.Signals, options).Score.Rmse);

        var model = Local.Prediction.OpenVo2Model(new() { Options = options }, cancellationToken: Token);
        Assert.InRange(rmse, 1.5, model.Card.Validation.MeanRmse);
    }

    private static IEnumerable<Vo2Recording> Recordings() =>
        from subject in CohortFolder.Read(RealData.PathOf("wearables"), Limits.Default).Subjects
        let signals = SignalFile.Read(subject.Files[0], new()).Signals
        select new Vo2Recording { Subject = subject.Id, Signals = new(signals) { Subject = subject.Attributes } };
}

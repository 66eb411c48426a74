using CardioMesh.Core.Results;
using CardioMesh.V1;

namespace CardioMesh.Core.Tests.Cohorts;

public class ResultPathTests
{
    private static readonly Result Fit = new()
    {
        Subject = new() { Mass = 70 },
        Kinetics = new()
        {
            Rss = 12.5,
            Model = "mono",
            Phases = { new KineticsPhase { Tau = new() { Value = 25, StandardError = 2, Unit = "s" } } },
            Dropped = { new DroppedBreath { Repeat = 1, Time = 7 }, new DroppedBreath { Repeat = 2, Time = 9 } },
            MeanResponseTime = new() { Value = 38 },
            Options = new() { Onsets = { 360 } },
        },
    };

    [Theory]
    [InlineData("kinetics.phases[0].tau", 25.0), InlineData("kinetics.phases[0].tau.standardError", 2.0)]
    [InlineData("kinetics.mean_response_time", 38.0), InlineData("kinetics.dropped[repeat=2].time", 9.0)]
    [InlineData("subject.mass", 70.0), InlineData("kinetics.options.onsets[0]", 360.0)]
    [InlineData("subject.age", null), InlineData("kinetics.phases[1].tau", null), InlineData("kinetics.baseline", null)]
    public void A_path_finds_its_number_and_never_takes_a_missing_one_for_zero(string path, double? expected) =>
        Assert.Equal(expected, new ResultPath(path).Read(Fit)?.Number);

    [Theory]
    [InlineData("", "Write one such as"), InlineData("kinetics.", "Write one such as")]
    [InlineData("kinetics.tau", "use one of: model,"), InlineData("kinetics.phases.tau", "phases[0]")]
    [InlineData("kinetics.phases[0]", "amplitude"), InlineData("kinetics.rss[0]", "not a list")]
    [InlineData("kinetics.rss.x", "Nothing follows"), InlineData("kinetics.phases[-1].tau", "index from 0")]
    public void A_wrong_path_is_refused_with_its_remedy(string path, string remedy) =>
        Assert.Contains(remedy, Assert.Throws<RefusalException>(() => new ResultPath(path)).Message);

    [Fact]
    public void Every_listed_field_can_be_read_by_its_path()
    {
        var listed = ResultFields.Of(Fit).Select(field => field.Value).ToList();

        Assert.Contains(listed, value => value is { Field: "kinetics.phases[0].tau", Unit: "s" });
        Assert.Contains(listed, value => value is { Field: "kinetics.model", Text: "mono" });
        Assert.All(listed, value => Assert.Equal(value, new ResultPath(value.Field).Read(Fit)));
    }
}

using CardioMesh.Cli.Studies.Plans;
using CardioMesh.Core;
using CardioMesh.V1;

namespace CardioMesh.EndToEnd.Tests.Studies;

public class RuleTextTests
{
    [Fact]
    public void A_rule_has_the_options_of_its_command_and_a_trigger()
    {
        var rule = RuleText.Parse("kinetics --onset 360,1080 --channel \"left hhb\" --when step");

        Assert.Equal([360, 1080], rule.Analysis.Kinetics.Onsets);
        Assert.Equal(("left hhb", Trigger.StepFinished), (rule.Analysis.Kinetics.Channel, rule.Trigger));
    }

    [Fact]
    public void The_id_follows_the_contents_and_not_the_spelling()
    {
        var id = RuleText.Parse("kinetics --onset 360 --duration 200").Id;

        Assert.Equal(id, RuleText.Parse(" kinetics  --duration 200.0 --when closed --onset 360").Id);
        Assert.NotEqual(id, RuleText.Parse("kinetics --onset 360 --duration 201").Id);
    }

    [Theory]
    [InlineData("", "must start with one of")]
    [InlineData("inspect", "must start with one of")]
    [InlineData("kinetics test.csv --onset 360", "'test.csv' is not among its options")]
    [InlineData("kinetics --onset 360 --json", "'--json' is not among its options")]
    [InlineData("kinetics --onset 360 --when soon", "'closed'")]
    [InlineData("kinetics --onset 360 --duration -5", "duration")]
    public void Text_that_is_no_rule_is_bad_usage(string text, string expected)
    {
        var refusal = Assert.Throws<RefusalException>(() => RuleText.Parse(text));

        Assert.Equal(RefusalException.BadOptionReason, refusal.Reason);
        Assert.Contains(expected, refusal.Message);
    }
}

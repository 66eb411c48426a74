using CardioMesh.Analyses.Kinetics;

namespace CardioMesh.Kinetics.Tests;

public class PlanningTests
{
    private static readonly Analysis ThreeSteps =
        new() { Kinetics = new() { Onsets = { 1080, 360, 1800 }, Duration = 300 } };

    [Fact]
    public void Each_step_is_due_at_its_windows_end_with_the_onsets_so_far()
    {
        var due = new KineticsDefinition().Milestones(ThreeSteps, Trigger.StepFinished, after: 660).ToList();

        Assert.Equal([1380, 2100], due.Select(milestone => milestone.Time));
        Assert.Equal([360, 1080], due[0].Analysis.Kinetics.Onsets);
        Assert.Equal([1080, 360, 1800], ThreeSteps.Kinetics.Onsets);
    }

    [Fact]
    public void A_rule_for_each_step_needs_onsets() =>
        Assert.Equal(
            "onsets",
            Assert.Throws<RefusalException>(
                () => new KineticsDefinition().Check(
                    new() { Kinetics = new() }, Trigger.StepFinished, Limits.Default)).Field);
}

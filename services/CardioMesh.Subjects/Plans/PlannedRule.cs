using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Storage.Schedules;
using CardioMesh.Subjects.Reading;
using CardioMesh.V1;

namespace CardioMesh.Subjects.Plans;

/// <summary>A rule as it applies to one recording, with that recording's own options in place.</summary>
internal sealed class PlannedRule
{
    /// <summary>Over five years of days. It bounds what a short period can make due on a long recording.</summary>
    private const int MaxFirings = 2000;

    private readonly IPlannedAnalysis analysis;
    private readonly Result order;

    public PlannedRule(IPlannedAnalysis analysis, Rule rule, OwnOptions? own = null, bool replacesStudyRule = false)
    {
        this.analysis = analysis;
        order = new() { Rule = AnalysisRegistry.Normalized(rule), ReplacesStudyRule = replacesStudyRule };
        if (own is not null && own.Analysis.OptionsCase == analysis.Kind)
        {
            Rule.Analysis.Options()!.CopyFields(own.Analysis.Options()!, own.Analysis.Options()!.SetFields());
        }

        if (own is not null && (own.Analysis.OptionsCase == analysis.Kind || Rule.Analysis.Analyze is not null))
        {
            order.Adjustments = new() { Options = { own } };
        }
    }

    public Rule Rule => order.Rule;

    public bool IsLive => Rule.Trigger == Trigger.Live;

    public bool HasMilestones => !IsLive && Rule.Trigger != Trigger.RecordingClosed;

    public RuleInput Input => field ??= FindInput();

    /// <summary>The start of the interval between live steps that a time lies in.</summary>
    public double LastStepTime(double reached)
    {
        var interval = ((ILiveAnalysis)analysis).IntervalSeconds;
        return interval * Math.Floor(reached / interval);
    }

    /// <summary>At the close a rule that has never fired runs once, so that its result says what was lacking.</summary>
    public IEnumerable<Occasion> Occasions(Recording recording)
    {
        var whole = new Occasion(order, Input.Needs.Traits);
        var passed = Passed(recording, double.NegativeInfinity).Select(milestone => whole with
        {
            Order = new(order) { Rule = new(Rule) { Analysis = milestone.Analysis }, TriggerTime = milestone.Time },
        });
        return IsLive || recording.CloseTime is not null ? passed.DefaultIfEmpty(whole) : passed;
    }

    /// <summary>
    /// The milestones after a time that the samples have passed. One with no samples since the last, such as the end of
    /// a day on which nothing was worn, is left out.
    /// </summary>
    public IEnumerable<Milestone> Passed(Recording recording, double after)
    {
        var (reached, count) = (Input.CommonReach(recording), 0);
        foreach (var (from, to) in HasMilestones ? Input.StretchesOf(recording, Input.Needs.Required.Take(1)) : [])
        {
            foreach (var milestone in to > after ? MilestonesAfter(Math.Max(from, after)) : [])
            {
                if (milestone.Time > reached + (recording.CloseTime is null ? 0 : milestone.Grace)
                    || ++count > MaxFirings)
                {
                    yield break;
                }

                yield return milestone;
                if ((after = milestone.Time) >= to)
                {
                    break;
                }
            }
        }
    }

    public bool HasMilestoneBetween(double after, double upTo) =>
        upTo > after && MilestonesAfter(after).Take(1).Any(milestone => milestone.Time <= upTo);

    private IEnumerable<Milestone> MilestonesAfter(double time) => analysis.Milestones(
        Rule.Analysis, Rule.Trigger, time);

    private RuleInput FindInput()
    {
        try
        {
            return IsLive
                ? new(((ILiveAnalysis)analysis).LiveChannels(Rule.Analysis), MeasuredOnly: true)
                : new(analysis.Channels(Rule.Analysis));
        }
        catch (RefusalException)
        {
            // The rule has changed so that the recording's own options contradict it. That must not stop the batches:
            // the rule runs at the close, and its failure says what is wrong.
            return new(new([], []));
        }
    }
}

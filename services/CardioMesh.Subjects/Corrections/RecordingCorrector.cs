using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Signals;
using CardioMesh.Storage;
using CardioMesh.Subjects.Plans;
using CardioMesh.Subjects.Recordings;
using CardioMesh.V1;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;

namespace CardioMesh.Subjects.Corrections;

/// <summary>Gives a recording the value that a correction sets.</summary>
internal sealed class RecordingCorrector(
    RecordingStore store,
    SourceSurvey survey,
    ChangePlanner planner,
    AnalysisRegistry registry,
    Limits limits,
    TimeProvider clock)
{
    private const int MaxExclusions = 1000;

    /// <param name="recording">A copy of the stored one, which is changed.</param>
    /// <param name="setting">It is completed where it leaves something to its default.</param>
    /// <returns>The value that it had, which would undo the change.</returns>
    /// <exception cref="RefusalException">The value does not fit this recording.</exception>
    public async Task<Setting> ApplyAsync(StoredRecording stored, Recording recording, Setting setting)
    {
        recording.Adjustments ??= new();
        var before = setting.ValueCase switch
        {
            Setting.ValueOneofCase.Excluded => Exclude(recording, setting.Excluded, isExcluded: true),
            Setting.ValueOneofCase.Included => Exclude(recording, setting.Included, isExcluded: false),
            Setting.ValueOneofCase.Options => await SetOptionsAsync(recording, setting.Options),
            Setting.ValueOneofCase.ClockOffset => await SetOffsetAsync(stored, recording, setting.ClockOffset),
            Setting.ValueOneofCase.Retraction => Retract(recording, setting.Retraction),
            Setting.ValueOneofCase.SubjectId => await MoveAsync(recording, setting.SubjectId),
            Setting.ValueOneofCase.Open => SetOpen(recording, setting.Open),
            _ => throw new ArgumentException("That is not a setting of a recording.", nameof(setting)),
        };
        if (recording.Adjustments.Equals(new()))
        {
            recording.Adjustments = null;
        }

        return before;
    }

    private static Setting Exclude(Recording recording, Exclusion exclusion, bool isExcluded)
    {
        var exclusions = recording.Adjustments.Exclusions;
        var wasExcluded = exclusions.Remove(exclusion);
        if (isExcluded)
        {
            CheckExclusion(recording, exclusion);

            // In order, so that results do not show which was made first.
            exclusions.Insert(exclusions.Count(other => Compare(other, exclusion) < 0), exclusion);
        }

        return wasExcluded ? new() { Excluded = exclusion } : new() { Included = exclusion };

        static int Compare(Exclusion one, Exclusion other) => (one.From, one.To).CompareTo((other.From, other.To))
            is not 0 and var order ? order : string.CompareOrdinal(one.Channel, other.Channel);
    }

    private static void CheckExclusion(Recording recording, Exclusion exclusion)
    {
        if (recording.Adjustments.Exclusions.Count >= MaxExclusions)
        {
            throw RefusalException.Conflict(
                "TOO_MANY_EXCLUSIONS", $"A recording holds at most {MaxExclusions:N0} exclusions. Use longer spans.");
        }

        var channels =
            recording.Sources.SelectMany(source => source.Channels.Select(extent => (source.Id, extent.Name)));
        if (exclusion.Channel is not ""
            && !channels.Any(channel => ChannelSelection.Selects(exclusion.Channel, channel.Id, channel.Name)))
        {
            throw RefusalException.BadOption(
                "channel",
                $"The recording has no channel '{exclusion.Channel}'. "
                + $"Choose one of: {string.Join(", ", channels.Select(channel => channel.Name).Distinct().Take(30))}.");
        }
    }

    private static Setting Retract(Recording recording, Retraction retraction)
    {
        var before = retraction.Clone();
        if (retraction.Source is "")
        {
            (before.Retracted, recording.Retracted) = (recording.Retracted, retraction.Retracted);
        }
        else
        {
            var source = RequireSource(recording, retraction.Source);
            (before.Retracted, source.Retracted) = (source.Retracted, retraction.Retracted);
        }

        return new() { Retraction = before };
    }

    private static Source RequireSource(Recording recording, string id) =>
        recording.FindSource(id) ?? throw RefusalException.BadOption(
            "source",
            $"The recording has no source '{id}'. "
            + $"It has: {string.Join(", ", recording.Sources.Select(one => one.Id))}.");

    private static PlannedRule RuleFor(OwnOptions own, List<PlannedRule> rules)
    {
        var suitable = rules.FindAll(
            rule => own.Analysis is null || rule.Rule.Analysis.OptionsCase == own.Analysis.OptionsCase);
        if (own.Rule is not "" || suitable.Count == 0)
        {
            suitable = [.. suitable.Union(rules.Where(rule => rule.Rule.Analysis.Analyze is not null))];
        }

        var ids = string.Join(", ", suitable.Select(rule => rule.Rule.Id));
        return suitable.FindAll(rule => own.Rule is "" || rule.Rule.Id == own.Rule) is [var only]
            ? only
            : throw RefusalException.BadOption("rule", suitable.Count == 0
                ? "The recording has no rule for that analysis. Add one to the plan first."
                : $"Say which of the recording's rules the options are for: {ids}.");
    }

    private async Task<Setting> SetOptionsAsync(Recording recording, OwnOptions own)
    {
        var options = recording.Adjustments.Options;
        if (own.Analysis is not null || own.Rule is "")
        {
            var rule = RuleFor(own, (await planner.PlanForAsync(recording, recording)).RulesOf(recording)).Rule;
            own.Rule = rule.Id;
            CheckOptions(own, rule, ResourceName.ParseRecording(recording.Name).Study);
        }

        var before = options.FirstOrDefault(other => other.Rule == own.Rule) ?? new() { Rule = own.Rule };
        options.Remove(before);
        if (own.Analysis is not null)
        {
            options.Insert(options.Count(other => string.CompareOrdinal(other.Rule, own.Rule) < 0), own);
        }

        return new() { Options = before };
    }

    private void CheckOptions(OwnOptions own, Rule rule, ResourceName study)
    {
        if (own.Analysis is null)
        {
            return;
        }

        var alone = new Rule { Id = rule.Id, Analysis = own.Analysis };
        var allowed = registry.For(alone).RecordingOptions.ToList();
        if (own.Analysis.Options()!.SetFields().ToList() is var given
            && (given.Count == 0 || given.Exists(field => !allowed.Contains(field.Name))))
        {
            throw RefusalException.BadOption(
                "analysis",
                (allowed.Count == 0
                    ? "That analysis has no option that belongs to one recording. "
                    : $"A correction can set only {string.Join(", ", allowed.Select(name => $"`{name}`"))}. ")
                + "Other options are the rule's to give.");
        }

        registry.Check(
            rule.Analysis.Analyze is null ? new PlannedRule(registry.For(rule), rule, own).Rule : alone, study);
    }

    private async Task<Setting> SetOffsetAsync(StoredRecording stored, Recording recording, ClockOffset offset)
    {
        var before = new ClockOffset { Source = offset.Source, Segment = offset.Segment };
        if (offset.Segment == 0)
        {
            var whole = recording.GetOrAddSource(offset.Source, limits);
            (before.Seconds, whole.ClockOffset) = (whole.ClockOffset, offset.Seconds);
            offset.Seconds = whole.ClockOffset;
            return new() { ClockOffset = before };
        }

        var source = RequireSource(recording, offset.Source);
        var start = source.ClockJumps.FirstOrDefault(jump => jump.Segment == offset.Segment)
            ?? throw RefusalException.BadOption(
                "segment",
                source.ClockJumps.Count == 0
                    ? $"The clock of '{source.Id}' never jumps back, so it has one segment. Leave `segment` out."
                    : "Give a `segment` that starts at a listed clock jump, from 2 to "
                    + $"{source.ClockJumps[^1].Segment}. The first one has the offset of the whole source.");
        if (source.SegmentOffsets.FirstOrDefault(other => other.Start.Segment == offset.Segment) is { } replaced)
        {
            before.Seconds = replaced.Seconds;
            source.SegmentOffsets.Remove(replaced);
        }

        if (offset.HasSeconds)
        {
            var place = source.SegmentOffsets.Count(other => other.Start.Segment < offset.Segment);
            source.SegmentOffsets.Insert(place, new() { Start = start, Seconds = offset.Seconds });
        }

        await survey.RenewAsync(stored, source);
        return new() { ClockOffset = before };
    }

    private async Task<Setting> MoveAsync(Recording recording, string subjectId)
    {
        var from = ResourceName.ParseRecording(recording.Name);
        var to = from.Study.Child(subjectId, "subject_id").Child(from.Id, "name");
        if (to != from && await store.FindAsync(to) is not null)
        {
            throw new RefusalException(
                StatusCode.AlreadyExists,
                "ALREADY_EXISTS",
                $"{to} already exists. Move that one away first, through a spare subject if the two are swapped.");
        }

        recording.Name = $"{to}";
        return new() { SubjectId = from.Subject!.Id };
    }

    private Setting SetOpen(Recording recording, bool isOpen)
    {
        var before = new Setting { Open = recording.CloseTime is null };
        recording.CloseTime = isOpen ? null : recording.CloseTime ?? clock.GetUtcNow().ToTimestamp();
        return before;
    }
}

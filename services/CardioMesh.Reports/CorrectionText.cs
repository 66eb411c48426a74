using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.V1;

namespace CardioMesh.Reports;

/// <summary>Corrections for a person.</summary>
public static class CorrectionText
{
    public static string Line(Correction correction) => $"{correction.Name}: {Describe(correction)}.";

    /// <summary>Such as "mass 86, was 68".</summary>
    public static string Describe(Correction correction) => (correction.After, correction.Before) switch
    {
        ({ Excluded: { } span }, _) => $"excluded {Describe(span)}",
        ({ Included: { } span }, _) => $"included {Describe(span)} again",
        ({ Options: { } own }, { Options: var was }) => $"rule {own.Rule} uses {Describe(own)}, was {Describe(was)}",
        ({ ClockOffset: { } offset }, { ClockOffset: var was }) =>
            $"clock offset of {(offset.Segment > 0 ? $"segment {offset.Segment} of " : "")}{offset.Source} "
            + $"{Describe(offset)}, was {Describe(was)}",
        ({ Retraction: { Source: var source } retraction }, _) =>
            (retraction.Retracted ? "retracted " : "restored ") + (source is "" ? "the recording" : $"source {source}"),
        ({ HasSubjectId: true } after, var before) => $"moved from {before.SubjectId} to {after.SubjectId}",
        ({ HasOpen: true } after, _) => after.Open ? "reopened" : "closed",
        ({ Review: { } review }, _) => $"{(review.Approved ? "approved" : "unapproved")} result {review.ResultId}",
        ({ HasWithdrawn: true } after, _) => after.Withdrawn ? "withdrawn" : "no longer withdrawn",
        ({ Attributes: { } after }, { Attributes: var before }) => string.Join(
            "; ",
            after.FieldsThatDifferFrom(before).Select(
                field => $"{field.Name} {ValueOf(after, field.Name)}, was {ValueOf(before, field.Name)}")),
        _ => "a correction of a newer release",
    };

    public static string Describe(Exclusion span) =>
        (span.Channel is "" ? "" : $"{span.Channel} ")
        + (span.From == span.To ? $"at {span.From} s" : $"from {span.From} to {span.To} s");

    private static string Describe(OwnOptions own) => own.Analysis.Options() is { } options
        ? string.Join(
            "; ",
            from field in options.SetFields()
            let value = field.Accessor.GetValue(options)
            select $"{field.Name} {(value is IEnumerable<double> times ? string.Join(", ", times) : value)}")
        : "the rule's options";

    private static string Describe(ClockOffset offset) => offset.HasSeconds ? $"{offset.Seconds} s" : "not set";

    private static string ValueOf(SubjectAttributes attributes, string name) =>
        attributes.SetFields().FirstOrDefault(field => field.Name == name) is { } set
            ? $"{set.Accessor.GetValue(attributes)}"
            : "not set";
}

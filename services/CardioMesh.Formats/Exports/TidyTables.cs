namespace CardioMesh.Formats.Exports;

/// <param name="Type"><c>text</c>, <c>number</c>, <c>integer</c> or <c>boolean</c>.</param>
internal sealed record TidyColumn(string Name, string Type, string Description, string Unit = "");

internal sealed record TidyTable(string Name, params TidyColumn[] Columns);

/// <summary>
/// The tables of a tidy export. The data dictionary is written from these, so the two cannot disagree.
/// </summary>
internal static class TidyTables
{
    private static readonly TidyColumn Subject = new("subject", "text", "The subject's pseudonym.");
    private static readonly TidyColumn Recording = new("recording", "text", "The id of the visit or day of wear.");
    private static readonly TidyColumn Source =
        new("source", "text", "The device. One that starts with live: holds what a live analysis derived.");

    private static readonly TidyColumn Time =
        new("time", "number", "From the recording's start, with the source's clock offset added.", "s");

    public static TidyTable Subjects { get; } = new(
        "subjects",
        Subject,
        new("site", "text", "The site that the subject belongs to."),
        new("group", "text", "The arm or group of the study."),
        new("sex", "text", "female or male."),
        new("age", "number", "Age.", "year"),
        new("mass", "number", "Body mass.", "kg"),
        new("height", "number", "Height.", "cm"));

    public static TidyTable Sources { get; } = new(
        "sources",
        Subject,
        Recording,
        Source,
        new("start_time", "text", "The moment that the recording's times count from, in UTC, as ISO 8601."),
        new("closed", "boolean", "Whether the recording was closed. An open one may have grown since."),
        new("clock_offset", "number", "What was added to the times that the source stamped.", "s"),
        new("clock_jumps", "integer", "How often the source's clock stepped backwards."));

    public static TidyTable Samples { get; } = new(
        "samples",
        Subject,
        Recording,
        Source,
        new("channel", "text", "What was measured. Each channel is listed further down."),
        new("segment", "integer", "From 1. It rises each time that the channel's clock steps backwards."),
        Time,
        new("value", "number", "The sample, exactly as it was sent."),
        new("unit", "text", "The value's unit."));

    public static TidyTable Markers { get; } =
        new("markers", Subject, Recording, Source, Time, new("label", "text", "What happened."));

    public static TidyTable Results { get; } = new(
        "results",
        Subject,
        Recording,
        new("rule", "text", "The id of the rule that gave the result."),
        new("result", "integer", "The result's id. Later results have higher ones."),
        new("final", "boolean", "Whether it is the rule's last word on the recording. Use these alone in statistics."),
        new("trigger_time", "number", "The sample time that fired the rule. Empty for the recording's close.", "s"),
        new("analysis", "text", "The analysis."),
        new("quantity", "text", "The field's path in the analysis's JSON. Empty for a failure."),
        new("value", "number", "The field, where it is a number."),
        new("text", "text", "The field, where it is not."),
        new("standard_error", "number", "Of the value."),
        new("low", "number", "The lower end of the value's 95% interval."),
        new("high", "number", "The upper end of the value's 95% interval."),
        new("unit", "text", "Of an estimate. The API's protos give the units of other numbers."),
        new("warnings", "text", "What a reader of the result should know."),
        new("failure", "text", "Why the analysis gave no answer."));

    public static TidyTable Dictionary { get; } = new(
        "dictionary",
        new("table", "text", "The table."),
        new("column", "text", "Its column, or a channel of the samples."),
        new("type", "text", "text, number, integer, boolean or channel."),
        new("unit", "text", "Its unit."),
        new("description", "text", "Its meaning."));

    public static IEnumerable<TidyTable> All => [Subjects, Sources, Samples, Markers, Results];
}

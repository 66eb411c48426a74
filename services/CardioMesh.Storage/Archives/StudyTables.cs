namespace CardioMesh.Storage.Archives;

/// <summary>A table's rows that belong to one study.</summary>
/// <param name="Where">Over the study's name <c>@study</c>, and the range of names below it.</param>
/// <param name="Order">The same in every store, whatever ids it has given.</param>
/// <param name="Local">Columns that mean nothing to another store.</param>
internal sealed record StudyTable(string Name, string Where, string Order, params string[] Local);

/// <summary>Where a study lies in a store, beside its recordings and their samples.</summary>
internal static class StudyTables
{
    public const string Named = "name > @first AND name < @end";

    private const string OfStudy = "study = @study";
    private const string OfRecordings = $"recording_id IN (SELECT id FROM recordings WHERE {Named})";
    private const string ByRecording = "(SELECT name FROM recordings WHERE recordings.id = recording_id)";

    public static StudyTable Corrections { get; } =
        new("corrections", "subject > @first AND subject < @end", "id", "id");

    public static StudyTable[] Contents { get; } =
    [
        new("due_analyses", OfRecordings, "id", "id", "traceparent", "not_before", "running_until"),
        new("live_progress", OfRecordings, $"{ByRecording}, source"),
        new("live_checkpoints", OfRecordings, $"{ByRecording}, source, number"),
        new("part_summaries", OfRecordings, $"{ByRecording}, occasion, reads_from"),
        new("events", OfStudy, "position"),
        new("results", OfStudy, "position"),
        new("moved_events", OfStudy, "position"),
        new("derived_events", OfStudy, "position"),
        new("models", Named, "name"),
    ];

    /// <summary>Without these no call reaches the rest, so they are written last and deleted first.</summary>
    public static StudyTable[] Roots { get; } =
    [
        new("erased_subjects", Named, "name"),
        new("subjects", Named, "name"),
        new("studies", "name = @study", "name", "plan_changes"),
    ];
}

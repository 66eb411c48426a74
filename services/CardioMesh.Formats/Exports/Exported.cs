using CardioMesh.V1;

namespace CardioMesh.Formats.Exports;

/// <summary>What the exports share: ids from names, and the account of what was written.</summary>
internal static class Exported
{
    public static string IdOf(this Subject subject) => subject.Name.Split('/')[3];

    public static (string Subject, string Recording) IdsOf(this Recording recording) =>
        (recording.Name.Split('/')[3], recording.Name.Split('/')[5]);

    /// <summary>The row of <see cref="TidyTables.Subjects"/>.</summary>
    public static object?[] Cells(this Subject subject) =>
    [
        subject.IdOf(),
        subject.Site,
        subject.Attributes?.Group,
        subject.Attributes?.Sex,
        subject.Attributes is { HasAge: true } ? subject.Attributes.Age : null,
        subject.Attributes is { HasMass: true } ? subject.Attributes.Mass : null,
        subject.Attributes is { HasHeight: true } ? subject.Attributes.Height : null,
    ];

    public static void Add(this ExportSummary summary, Recording recording, string path, int channels, long samples)
    {
        summary.Recordings.Add(new ExportedRecording
        {
            Recording = recording.Name,
            Path = path,
            ChannelCount = channels,
            SampleCount = samples,
        });
        if (recording.CloseTime is null)
        {
            summary.Warnings.Add($"{recording.Name} is still open, so more samples may follow.");
        }
    }
}

using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Formats;
using CardioMesh.Reports.Inspections;
using CardioMesh.V1;

namespace CardioMesh.Cli.Files;

internal sealed class InspectCommand : LeafCommand
{
    private readonly Argument<string[]> files = FileBatch.Argument();
    private readonly JsonOption json = new();
    private readonly ReadingOptions reading = new();

    public InspectCommand()
        : base("inspect", "Show what is understood in a file, and what is guessed.", example: "inspect test.xlsx")
    {
        Add(files);
        AddOptions([json, .. reading.All]);
        SetAction(RunAsync);
    }

    private Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation) =>
        FileBatch.RunAsync(
            parsed.GetRequiredValue(files),
            parsed.GetValue(json),
            (path, token) => Task.FromResult(FileInspection.Of(path, reading.Read(parsed, path, token))),
            (_, inspection) => json.Print(parsed, inspection, Print),
            cancellation);

    private static void Print(Inspection inspection)
    {
        Terminal.Tables(InspectionSummary.Of(inspection));
        Terminal.Warnings(inspection.Warnings);
        Terminal.Line();
    }
}

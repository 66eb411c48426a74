using System.CommandLine;
using CardioMesh.Analyses.Tilt;
using CardioMesh.Cli.Files;
using CardioMesh.Cli.Output;
using CardioMesh.Formats;
using CardioMesh.Server;
using CardioMesh.V1;

namespace CardioMesh.Cli.Analyses;

internal sealed class TiltSimulateCommand : LeafCommand
{
    private readonly Argument<string> models =
        new("MODELS") { Description = "What tilt --json printed for one subject." };
    private readonly Argument<string> file = new("FILE") { Description = "The new angle, stepping or fes." };
    private readonly OutputOption output = new("--out", "FILE.csv", "The table to write. Default: standard output.");
    private readonly ServerOption server = new();
    private readonly JsonOption json = new();
    private readonly ReadingOptions reading = new();

    public TiltSimulateCommand()
        : base(
            "tilt-simulate",
            "Predict a subject's response to new inputs from their tilt models.",
            example: "tilt-simulate s01.json plan.csv --out expected.csv")
    {
        Add(models);
        Add(file);
        AddOptions([output, json, server, .. reading.All]);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var (modelsPath, inputPath) = (parsed.GetRequiredValue(models), parsed.GetRequiredValue(file));
        var (target, warnings) = (output.Read(parsed, modelsPath, inputPath), new List<string>());
        var subject = SavedModels.Read(modelsPath, Settings.Limits, warnings);
        var contents = reading.Read(parsed, inputPath, cancellation);
        var request = new SimulateTiltRequest { Models = { subject.Models }, Signals = contents.Signals };
        var response = await new TiltService.TiltServiceClient(server.Services(parsed))
            .SimulateTiltAsync(request, cancellationToken: cancellation);
        response.Warnings.Add(warnings.Concat(contents.Warnings));
        if (target is not null)
        {
            PlainTable.Save(target, response.Signals);
        }

        json.Print(parsed, response, _ =>
        {
            if (target is null)
            {
                PlainTable.Write(System.Console.Out, response.Signals);
            }

            Terminal.NoteWarnings(response.Warnings);
        });
    }
}

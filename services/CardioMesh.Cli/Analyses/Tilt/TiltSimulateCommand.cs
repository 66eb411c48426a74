using System.CommandLine;
using CardioMesh.Cli.Files;
using CardioMesh.Cli.Output;
using CardioMesh.Tilt;

namespace CardioMesh.Cli.Analyses.Tilt;

internal sealed class TiltSimulateCommand : Command
{
    private readonly Argument<string> models =
        new("MODELS") { Description = "What tilt --json printed for one subject." };
    private readonly Argument<string> file = new("FILE") { Description = "The new angle, stepping or fes." };
    private readonly TableOutput output = new();
    private readonly JsonOption json = new();
    private readonly ReadingOptions reading = new();

    public TiltSimulateCommand()
        : base(
            "tilt-simulate",
            "Predict a subject's response to new inputs from their tilt models.\n"
            + "Example: cardiomesh tilt-simulate s01.json plan.csv --out expected.csv")
    {
        Add(models);
        Add(file);
        Add(output);
        Add(json);
        reading.AddTo(this);
        SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, cancellation), cancellation));
    }

    private void Run(ParseResult parsed, CancellationToken cancellation)
    {
        var (modelsPath, inputPath) = (parsed.GetRequiredValue(models), parsed.GetRequiredValue(file));
        var (write, warnings) = (output.Writer(parsed, modelsPath, inputPath), new List<string>());
        var (subject, contents) =
            (SavedModels.Read(modelsPath, warnings), reading.Read(parsed, inputPath, cancellation));
        var response = new TiltSimulation(Settings.Limits)
            .Simulate(new() { Models = { subject.Models }, Signals = contents.Signals }, cancellation);
        response.Warnings.Add(warnings.Concat(contents.Warnings));
        if (!parsed.GetValue(json) || parsed.GetValue(output) is not null)
        {
            write(response.Signals);
        }

        if (parsed.GetValue(json))
        {
            JsonOption.Print(response);
            return;
        }

        foreach (var warning in response.Warnings)
        {
            Terminal.Note($"warning: {warning}");
        }
    }
}

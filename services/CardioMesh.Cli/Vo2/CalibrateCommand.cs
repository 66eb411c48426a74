using System.CommandLine;
using CardioMesh.Analyses.Prediction;
using CardioMesh.Cli.Files;
using CardioMesh.Cli.Output;
using CardioMesh.V1;

namespace CardioMesh.Cli.Vo2;

internal sealed class CalibrateCommand : LeafCommand
{
    private readonly Argument<string> file = new("FILE") { Description = "A recording of wearables and measured VO2." };
    private readonly OptionFlags flags = new(PredictionOptionSet.Instance);
    private readonly OptionFlags attributes = new(AttributeOptionSet.Instance);
    private readonly Option<double?> duration =
        new("--duration") { HelpName = "SECONDS", Description = "Use only so much of the recording's start." };

    private readonly OutputOption output = ModelOptions.Output(required: true);
    private readonly ReadingOptions reading = new();
    private readonly JsonOption json = new();
    private readonly ServerOption server = new();

    public CalibrateCommand()
        : base(
            "calibrate",
            "Adapt a model to one subject.",
            example: "vo2 calibrate visit.csv --mass 75 --out s01.vo2model")
    {
        Add(file);
        Add(output);
        AddOptions([.. flags.All, .. attributes.All, duration, json, server, .. reading.All]);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var path = parsed.GetRequiredValue(file);
        var target = output.Read(parsed, path)!;
        var request = new CalibrateVo2Request { Options = (PredictionOptions)flags.Read(parsed) };
        if (parsed.GetValue(duration) is { } seconds)
        {
            request.Duration = seconds;
        }

        var contents = reading.Read(parsed, path, cancellation);
        request.Signals = contents.Signals;
        (request.Signals.Subject ??= new()).MergeFrom((SubjectAttributes)attributes.Read(parsed));
        var model = await new PredictionService.PredictionServiceClient(server.Services(parsed))
            .CalibrateVo2Async(request, cancellationToken: cancellation);
        model.Save(target);
        model.Card.Validation.Warnings.Add(contents.Warnings);
        ModelView.Print(model, parsed, parsed.GetValue(json));
    }
}

using System.CommandLine;
using CardioMesh.Cli.Files;
using CardioMesh.Cli.Output;
using CardioMesh.Prediction;
using CardioMesh.V1;

namespace CardioMesh.Cli.Analyses.Prediction;

internal sealed class CalibrateCommand : LeafCommand
{
    private readonly Argument<string> file = new("FILE") { Description = "A recording of wearables and measured VO2." };
    private readonly OptionBindings<PredictionOptions> flags = PredictionFlags.Prediction();
    private readonly OptionBindings<SubjectAttributes> attributes = PredictionFlags.Attributes();
    private readonly OptionBindings<CalibrateVo2Request> duration = new OptionBindings<CalibrateVo2Request>()
        .Number("--duration", "SECONDS", "Use only so much of the recording's start.", (o, s) => o.Duration = s);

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
        AddOptions([.. flags.Options, .. attributes.Options, .. duration.Options, json, server, .. reading.All]);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var (path, request) = (parsed.GetRequiredValue(file), duration.Read(parsed));
        var target = output.Read(parsed, path)!;
        request.Options = PredictionDefaults.Complete(flags.Read(parsed));
        var contents = reading.Read(parsed, path, cancellation);
        request.Signals = contents.Signals.With(attributes.Read(parsed));
        using var channel = server.Connect(parsed);
        var model = channel is null
            ? new PredictionAnalysis(Settings.Limits).Calibrate(request, cancellation)
            : await new PredictionService.PredictionServiceClient(channel)
                .CalibrateVo2Async(request, cancellationToken: cancellation);
        model.Save(target);
        model.Card.Validation.Warnings.Add(contents.Warnings);
        PredictionView.Print(model, parsed.GetValue(json));
    }
}

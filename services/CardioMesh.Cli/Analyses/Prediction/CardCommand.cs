using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Core;
using CardioMesh.Prediction;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Cli.Analyses.Prediction;

internal sealed class CardCommand : LeafCommand
{
    private readonly OptionBindings<PredictionOptions> flags = PredictionFlags.Model();
    private readonly OutputOption output = ModelOptions.Output(required: false);
    private readonly JsonOption json = new();
    private readonly ServerOption server = new();

    public CardCommand()
        : base(
            "card",
            "Show what a model reads, whom it covers and how well it did.",
            example: "vo2 card --model shirt")
    {
        AddOptions([.. flags.Options, output, json, server]);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var request = new OpenVo2ModelRequest { Options = flags.Read(parsed) };
        if (request.Options is { Model: "", ModelFile.IsEmpty: true })
        {
            throw RefusalException.BadOption(
                "model", "Say which model: --model shirt, --model hr-acc, or --model-file.");
        }

        using var channel = server.Connect(parsed);
        var model = channel is null
            ? new PredictionAnalysis(Settings.Limits).Open(request)
            : await FetchAsync(channel, request, cancellation);
        if (output.Read(parsed) is { } target)
        {
            model.Save(target);
        }

        PredictionView.Print(model, parsed.GetValue(json));
    }

    private static async Task<Vo2ModelFile> FetchAsync(
        ChannelBase channel, OpenVo2ModelRequest request, CancellationToken cancellation)
    {
        if (ModelName.IsStored(request.Options.Model))
        {
            var version = await new ModelService.ModelServiceClient(channel)
                .GetModelVersionAsync(new() { Name = request.Options.Model }, cancellationToken: cancellation);
            return new() { Contents = version.File, Checksum = version.Checksum, Card = version.Card };
        }

        return await new PredictionService.PredictionServiceClient(channel)
            .OpenVo2ModelAsync(request, cancellationToken: cancellation);
    }
}

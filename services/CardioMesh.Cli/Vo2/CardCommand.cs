using System.CommandLine;
using CardioMesh.Analyses.Prediction;
using CardioMesh.Cli.Output;
using CardioMesh.Core;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Cli.Vo2;

internal sealed class CardCommand : LeafCommand
{
    private readonly OptionFlags flags = new(PredictionOptionSet.Instance, one => one.Name is "model" or "model_file");
    private readonly OutputOption output = ModelOptions.Output(required: false);
    private readonly JsonOption json = new();
    private readonly ServerOption server = new();

    public CardCommand()
        : base(
            "card",
            "Show what a model reads, whom it covers and how well it did.",
            example: "vo2 card --model shirt")
    {
        AddOptions([.. flags.All, output, json, server]);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var (options, target) = ((PredictionOptions)flags.Parse(parsed), output.Read(parsed));
        OptionCheck.Require(
            options is not { Model: "", ModelFile.IsEmpty: true },
            "model",
            "Say which model: --model shirt, --model hr-acc, or --model-file.");
        var model = parsed.GetValue(server) is not null && ModelName.IsStored(options.Model)
            ? await FetchAsync(server.Services(parsed), options.Model, cancellation)
            : await new PredictionService.PredictionServiceClient(server.Services(parsed))
                .OpenVo2ModelAsync(new() { Options = options }, cancellationToken: cancellation);
        if (target is not null)
        {
            model.Save(target);
        }

        ModelView.Print(model, parsed, parsed.GetValue(json));
    }

    private static async Task<Vo2ModelFile> FetchAsync(
        CallInvoker services, string name, CancellationToken cancellation)
    {
        var version = await new ModelService.ModelServiceClient(services)
            .GetModelVersionAsync(new() { Name = name }, cancellationToken: cancellation);
        return new() { Contents = version.File, Checksum = version.Checksum, Card = version.Card };
    }
}

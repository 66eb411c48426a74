using System.CommandLine;
using CardioMesh.Analyses.Prediction;
using CardioMesh.Cli.Output;
using CardioMesh.Server;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Cli.Vo2;

internal sealed class TrainCommand : CohortCommand
{
    private readonly OutputOption output = ModelOptions.Output(required: true);
    private readonly Option<string> description = ModelOptions.Description();
    private readonly Option<bool> anonymous = new("--anonymous")
    {
        Description = "List the subjects on the card by number, for a model that will be shared.",
    };

    public TrainCommand()
        : base("train", "Validate a model, train it on everyone, and save it.", "vo2 train cohort/ --out walk.vo2model")
    {
        AddOptions(output, description, anonymous);
    }

    protected override async Task RunAsync(
        ParseResult parsed, TrainingCohort cohort, Vo2TrainingOptions options, CancellationToken cancellation)
    {
        var target = output.Read(parsed, cohort.Inputs)!;
        var request = new TrainVo2Request
        {
            Recordings = { cohort.Recordings },
            Options = options,
            Description = parsed.GetValue(description) ?? "",
            Anonymous = parsed.GetValue(anonymous),
        };
        using var channel = Server.Connect(parsed);
        var model = await WithProgressAsync(async () => channel is null
            ? new ModelTraining(Settings.Limits, Report).Train(request, cancellation)
            : await CallAsync(channel, request, cancellation));
        model.Save(target);
        model.Card.Validation.Warnings.Add(cohort.Warnings);
        ModelView.Print(model, parsed, parsed.GetValue(Json));
    }

    private async Task<Vo2ModelFile> CallAsync(
        ChannelBase channel, TrainVo2Request request, CancellationToken cancellation)
    {
        using var call = new PredictionService.PredictionServiceClient(channel)
            .TrainVo2(request, cancellationToken: cancellation);
        Vo2ModelFile? model = null;
        await foreach (var update in call.ResponseStream.ReadAllAsync(cancellation))
        {
            Report(update.Completed, update.Total);
            model = update.Model;
        }

        return model ?? throw new InvalidOperationException("Training ended without a model.");
    }
}

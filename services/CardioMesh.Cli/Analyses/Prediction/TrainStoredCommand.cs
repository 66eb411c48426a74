using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Cli.Studies;
using CardioMesh.Client;
using CardioMesh.Core;
using CardioMesh.Prediction.Training;
using CardioMesh.V1;

namespace CardioMesh.Cli.Analyses.Prediction;

internal sealed class TrainStoredCommand : ClientCommand
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(300);
    private static readonly TimeSpan CancelTimeout = TimeSpan.FromSeconds(5);

    private readonly OptionBindings<Vo2TrainingOptions> flags = PredictionFlags.Training();
    private readonly IdOption name = ModelOptions.Name();
    private readonly IdOption recording = new("--recording", "Use only each subject's recording with this id.");
    private readonly Option<string> description = ModelOptions.Description();
    private readonly ScopeOptions scope;

    public TrainStoredCommand()
        : base(
            "train",
            "Train a model on a study's closed recordings that have measured VO2. Ctrl+C cancels it.",
            example: "vo2 models train --study trial --name walk")
    {
        scope = ScopeOptions.OfStudy(this);
        AddOptions([name, recording, description, .. flags.Options]);
    }

    protected override async Task<int> RunAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        var request = new TrainModelRequest
        {
            Model = $"{scope.Read(parsed).StudyName}/models/{parsed.GetValue(name)}",
            RecordingId = parsed.GetValue(recording) ?? "",
            Options = TrainingDefaults.Complete(flags.Read(parsed)),
            Description = parsed.GetValue(description) ?? "",
            RequestId = Guid.NewGuid().ToString(),
        };
        var started = await new ModelService.ModelServiceClient(client.Invoker)
            .TrainModelAsync(request, cancellationToken: cancellationToken);
        var ended = await FollowAsync(new(client.Invoker), started, cancellationToken);
        var version = ended.Error is { } error
            ? throw RefusalException.From(error)
            : ended.Response.Unpack<ModelVersion>();
        Print(parsed, version, () =>
        {
            PredictionView.Print(new Vo2ModelFile { Checksum = version.Checksum, Card = version.Card }, asJson: false);
            Terminal.Line($"Stored {version.Name}.");
        });
        return 0;
    }

    private static async Task<Operation> FollowAsync(
        OperationService.OperationServiceClient operations, Operation operation, CancellationToken cancellation)
    {
        await using var line = new ProgressLine(() => $"{operation.Name}: {operation.Stage}");
        try
        {
            while (!operation.Done)
            {
                await Task.Delay(PollInterval, cancellation);
                operation = await operations.GetOperationAsync(
                    new() { Name = operation.Name }, cancellationToken: cancellation);
            }

            return operation;
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            using var patience = new CancellationTokenSource(CancelTimeout);
            await operations.CancelOperationAsync(new() { Name = operation.Name }, cancellationToken: patience.Token);
            throw;
        }
    }
}

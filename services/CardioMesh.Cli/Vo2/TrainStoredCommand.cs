using System.CommandLine;
using CardioMesh.Analyses.Prediction;
using CardioMesh.Cli.Output;
using CardioMesh.Cli.Studies;
using CardioMesh.Client;
using CardioMesh.V1;

namespace CardioMesh.Cli.Vo2;

internal sealed class TrainStoredCommand : ClientCommand
{
    private static readonly TimeSpan CancelTimeout = TimeSpan.FromSeconds(5);

    private readonly OptionFlags flags = new(TrainingOptionSet.Instance);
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
        AddOptions([name, recording, description, .. flags.All]);
    }

    protected override async Task<int> RunAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        var request = new TrainModelRequest
        {
            Model = $"{scope.Read(parsed).StudyName}/models/{parsed.GetValue(name)}",
            RecordingId = parsed.GetValue(recording) ?? "",
            Options = (Vo2TrainingOptions)flags.Read(parsed),
            Description = parsed.GetValue(description) ?? "",
            RequestId = Guid.NewGuid().ToString(),
        };
        var started = await new ModelService.ModelServiceClient(client.Invoker)
            .TrainModelAsync(request, cancellationToken: cancellationToken);
        var version = await FollowAsync(client, started, cancellationToken);
        Print(parsed, version, () =>
        {
            ModelView.Print(new() { Checksum = version.Checksum, Card = version.Card }, parsed, asJson: false);
            Terminal.Line($"Stored {version.Name}.");
        });
        return 0;
    }

    private static async Task<ModelVersion> FollowAsync(
        CardioMeshClient client, Operation operation, CancellationToken cancellation)
    {
        try
        {
            return await WaitAsync<ModelVersion>(client, operation, cancellation);
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            using var patience = new CancellationTokenSource(CancelTimeout);
            await new OperationService.OperationServiceClient(client.Invoker)
                .CancelOperationAsync(new() { Name = operation.Name }, cancellationToken: patience.Token);
            throw;
        }
    }
}

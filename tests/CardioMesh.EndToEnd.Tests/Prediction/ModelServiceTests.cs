using CardioMesh.EndToEnd.Tests.Mesh;
using CardioMesh.Formats;
using CardioMesh.Prediction.Models;
using CardioMesh.V1;
using Google.Protobuf;
using Grpc.Core;

namespace CardioMesh.EndToEnd.Tests.Prediction;

[Collection<SharedServer>]
public sealed class ModelServiceTests(ServerProcess server) : IDisposable
{
    private readonly Api api = new(server.GrpcAddress);

    private ModelService.ModelServiceClient Models => new(api.Channel);

    private OperationService.OperationServiceClient Operations => new(api.Channel);

    [Fact]
    public async Task A_model_trained_on_stored_recordings_predicts_live()
    {
        var study = await api.NewCohortAsync(3);

        var output = await CommandLine.RunAsync(
            "vo2", "models", "train", "--server", server.Url, "--study", study.Split('/')[1],
            "--name", "walk", "--json");

        var version = ModelVersion.Parser.ParseJson(output.Succeeded());
        Assert.Equal($"{study}/models/walk/versions/1", version.Name);
        Assert.Equal(["1", "2", "3"], version.Card.Validation.Subjects.Select(score => score.Subject));
        var signals = SimulatedWalks.Of(1);
        var recording = await api.NewRecordingAsync(
            study,
            signals.Subject,
            SimulatedWalks.Rule("live", Trigger.Live, version.Name),
            SimulatedWalks.Rule("whole", Trigger.RecordingClosed, version.Name));
        await api.SendAsync(recording, signals.Batches());
        await api.CloseAsync(recording);
        await api.AssertLiveEqualsBatchAsync(recording);
        var prediction = (await api.SettledResultsAsync(recording))
            .Single(result => result.Prediction is not null).Prediction;
        Assert.Equal(version.Checksum, prediction.ModelChecksum);
        Assert.InRange(prediction.Score.Rmse, 0, 0.3);
    }

    [Fact]
    public async Task A_cancelled_training_stores_nothing_and_frees_the_service_for_the_next()
    {
        var study = await api.NewCohortAsync(3);
        var slow = new Vo2TrainingOptions
        {
            Model = "network",
            Features = { "hr", "acc" },
            Neurons = { Enumerable.Range(31, 20) },
        };
        var operation = await Models.TrainModelAsync(
            new() { Model = $"{study}/models/slow", Options = slow }, Api.Call);
        await UntilAsync(operation, now => now.Stage.StartsWith("fit", StringComparison.Ordinal));

        await Operations.CancelOperationAsync(new() { Name = operation.Name }, Api.Call);

        Assert.Equal((int)StatusCode.Cancelled, (await UntilAsync(operation, now => now.Done)).Error.Code);
        var lacking = await Models.TrainModelAsync(
            new() { Model = $"{study}/models/forest", Options = new() { Model = "forest" } }, Api.Call);
        Assert.Equal("FEATURE_MISSING", (await UntilAsync(lacking, now => now.Done)).Error.Reason);
        Assert.Empty((await Models.ListModelVersionsAsync(new() { Parent = study }, Api.Call)).ModelVersions);
    }

    [Fact]
    public async Task Concurrent_uploads_get_a_version_each_and_a_repeat_or_a_foreign_file_gets_none()
    {
        var study = await api.NewStudyAsync();
        var (model, file) = ($"{study}/models/walk", BuiltInModels.Find("hr-acc").ToMessage().Contents);

        await Task.WhenAll(
            Enumerable.Range(0, 14).Select(index => Upload(file, $"request-{index % 11}").ResponseAsync));

        Assert.Equal(
            (StatusCode.InvalidArgument, "BAD_MODEL"), await Api.RefusalOf(Upload(ByteString.CopyFromUtf8("PK"), "")));
        var first = await Models.ListModelVersionsAsync(new() { Parent = study, PageSize = 9 }, Api.Call);
        var second = await Models.ListModelVersionsAsync(
            new() { Parent = study, PageToken = first.NextPageToken }, Api.Call);
        Assert.Equal(
            Enumerable.Range(1, 11).Select(number => $"{model}/versions/{number}"),
            first.ModelVersions.Concat(second.ModelVersions).Select(version => version.Name));
        var newest = await Models.GetModelVersionAsync(new() { Name = model }, Api.Call);
        Assert.Equal(($"{model}/versions/11", file), (newest.Name, newest.File));

        AsyncUnaryCall<ModelVersion> Upload(ByteString contents, string id) =>
            Models.CreateModelVersionAsync(new() { Parent = model, File = contents, RequestId = id }, Api.Call);
    }

    [Fact]
    public async Task A_model_that_the_server_trains_on_a_folder_predicts_here_with_a_table_and_a_plot()
    {
        using var folder = new TemporaryFolder();
        folder.Write("subjects.csv", "subject,mass (kg)\ns0,70\ns1,71\ns2,72\n");
        foreach (var subject in Enumerable.Range(0, 3))
        {
            AtomicFile.WriteText(
                folder.PathOf($"s{subject}.csv"), writer => PlainTable.Write(writer, SimulatedWalks.Of(subject)));
        }

        var (model, table, plot) = (folder.PathOf("walk.vo2model"), folder.PathOf("out.csv"), folder.PathOf("out.svg"));

        (await CommandLine.RunAsync("vo2", "train", folder.Root, "--out", model, "--server", server.Url)).Succeeded();
        var output = await CommandLine.RunAsync(
            "vo2", "predict", folder.PathOf("s1.csv"), "--mass", "71", "--model-file", model,
            "--out", table, "--plot", plot, "--json");

        Assert.InRange(PredictVo2Response.Parser.ParseJson(output.Succeeded()).Score.Rmse, 0, 0.3);
        Assert.StartsWith(
            "time (s),vo2_predicted (mL/min),vo2_kg_predicted (mL/kg/min)", File.ReadLines(table).First());
        Assert.Equal(601, File.ReadLines(table).Count());
        Assert.Contains("95% prediction interval", File.ReadAllText(plot));
    }

    public void Dispose() => api.Dispose();

    private async Task<Operation> UntilAsync(Operation operation, Func<Operation, bool> reached)
    {
        await Eventually.TrueAsync(
            async () =>
                reached(operation = await Operations.GetOperationAsync(new() { Name = operation.Name }, Api.Call)),
            "the operation gets that far");
        return operation;
    }
}

using CardioMesh.EndToEnd.Tests.Mesh;
using CardioMesh.EndToEnd.Tests.Prediction;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.EndToEnd.Tests.Studies;

public sealed class ArchiveTests
{
    [Fact]
    public async Task A_study_goes_from_sqlite_to_postgres_and_back_whole_while_both_are_served()
    {
        using var folder = new TemporaryFolder();
        await using var postgres = new PostgresServer();
        await using ServerProcess first = new(), second = new();
        await postgres.StartAsync();
        second.Environment["CARDIOMESH_Store__Postgres"] = postgres.ConnectionString("postgres");
        await Task.WhenAll(first.StartAsync(), second.StartAsync());
        using Api one = new(first.GrpcAddress), other = new(second.GrpcAddress);
        var (recording, neighbour, _) = (await WalkAsync(one), await WalkAsync(one), await WalkAsync(other));
        var (study, there, back) = (recording.Split("/subjects/")[0], folder.PathOf("there"), folder.PathOf("back"));
        var (original, untouched) = (await ContentsAsync(one, recording), await ContentsAsync(one, neighbour));

        (await RunAsync(first, "create", "--study", study[8..], "--out", there)).Succeeded();
        (await RunAsync(first, "free", there, "--compact")).Succeeded();
        (await RunAsync(second, "restore", there)).Succeeded();

        Assert.Equal(
            "NOT_FOUND", (await Api.RefusalOf(one.Studies.GetStudyAsync(new() { Name = study }, Api.Call))).Reason);
        Assert.Equal(original, await ContentsAsync(other, recording));
        Assert.Contains("already has", (await RunAsync(second, "restore", there)).Error);

        await other.SetAttributesAsync(recording, new() { Mass = 80 });
        await other.AssertLiveEqualsBatchAsync(recording);
        Assert.Contains("no longer as it was archived", (await RunAsync(second, "free", there)).Error);
        (await RunAsync(second, "create", "--study", study[8..], "--out", back)).Succeeded();
        var corrected = await ContentsAsync(other, recording);
        (await RunAsync(second, "free", back)).Succeeded();
        (await RunAsync(first, "restore", back)).Succeeded();

        Assert.Equal(corrected, await ContentsAsync(one, recording));
        Assert.Equal(untouched, await ContentsAsync(one, neighbour));

        await one.CorrectAsync(recording, new() { Open = true });
        var unfinished = await RunAsync(first, "create", "--study", study[8..], "--out", folder.PathOf("open"));
        Assert.Contains("still open", unfinished.Error);
        await File.AppendAllTextAsync(Path.Combine(back, "cardiomesh.db"), " ", Api.Call.CancellationToken);
        Assert.Contains("does not match its checksum", (await CommandLine.RunAsync("archive", "verify", back)).Error);
    }

    private static Task<ProcessOutput> RunAsync(ServerProcess server, params string[] arguments)
    {
        var start = CommandLine.StartInfo(["archive", .. arguments]);
        start.Environment["CARDIOMESH_DataFolder"] = server.DataFolder;
        server.Environment.ToList().ForEach(variable => start.Environment[variable.Key] = variable.Value);
        return ChildProcess.RunAsync(start);
    }

    private static async Task<string> WalkAsync(Api api)
    {
        var (signals, study) = (SimulatedWalks.Of(1), await api.NewStudyAsync(SimulatedWalks.Rule("whole", default)));
        var recording = await api.NewRecordingAsync(study, signals.Subject, SimulatedWalks.Rule("live", Trigger.Live));
        await api.SendAsync(recording, signals.Batches());
        await api.UndoAsync(await api.CorrectAsync(recording, new() { Excluded = new() { To = 9 } }));
        await api.CloseAsync(recording);
        var id = long.Parse((await api.CurrentResultsAsync(recording))[0].Name.Split('/')[^1]);
        await api.CorrectAsync(recording, new() { Review = new() { ResultId = id, Approved = true } });
        return recording;
    }

    /// <summary>
    /// All that the API gives of it, but for the numbers of corrections, which each store gives itself.
    /// </summary>
    private static async Task<string[]> ContentsAsync(Api api, string recording)
    {
        var results = await api.SettledResultsAsync(recording);
        var corrections = await api.Corrections.ListCorrectionsAsync(new() { Parent = recording }, Api.Call);
        using var watch = api.Watch.Watch(new() { Parent = recording }, Api.Call);
        var events = watch.ResponseStream.ReadAllAsync().TakeWhile(arrival => arrival.Result?.Name != results[^1].Name);
        var batches = await api.StoredBatchesAsync(recording);
        return
        [
            $"{await api.GetAsync(recording)}",
            $"{await api.Subjects.GetSubjectAsync(new() { Name = Api.SubjectOf(recording) }, Api.Call)}",
            .. results.Select(result => $"{result}"),
            .. batches.Select(batch => $"{batch}"),
            .. corrections.Corrections.Select(one => $"{one.After} {one.CreateTime} {one.UndoneBy is ""}"),

            // A watcher may or may not be sent output that a later replay takes back.
            .. await events.Where(arrival => arrival.Derived is null || batches.Contains(arrival.Derived))
                .Select(arrival => $"{arrival}").ToListAsync(),
        ];
    }
}

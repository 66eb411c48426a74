using System.Diagnostics;
using CardioMesh.EndToEnd.Tests.Cluster;
using CardioMesh.EndToEnd.Tests.Mesh;
using CardioMesh.V1;

namespace CardioMesh.EndToEnd.Tests.Corrections;

[Collection<WholeCluster>]
public sealed class FairShareTests
{
    [Fact]
    public async Task Eight_slow_rules_do_not_hold_up_another_study_and_can_be_listed_and_cancelled()
    {
        await using var server = new ServerProcess();
        await server.StartAsync();
        using var api = new Api(server.GrpcAddress);
        var (slow, mono) = (SimulatedSteps.Rule(Trigger.RecordingClosed), SimulatedSteps.Rule(Trigger.RecordingClosed));
        slow.Analysis.Kinetics.MergeFrom(
            new KineticsOptions { Model = "piecewise", Search = "stochastic", Draws = 100_000 });
        mono.Analysis.Kinetics.Model = "mono";
        var study = await api.NewStudyAsync(slow);
        var recordings = await Task.WhenAll(Enumerable.Range(0, 8).Select(index => ClosedAsync(study, index)));

        var clock = Stopwatch.StartNew();
        var fit = Assert.Single(await api.SettledResultsAsync(await ClosedAsync(await api.NewStudyAsync(mono), 0)));
        TestContext.Current.TestOutputHelper.WriteLine($"The quick fit took {clock.Elapsed.TotalSeconds:0.0} s.");

        Assert.InRange(clock.Elapsed.TotalSeconds, 0, 10);
        Assert.Equal(SimulatedSteps.Tau, fit.Kinetics.Phases[0].Tau.Value, tolerance: 1);
        await Eventually.TrueAsync(async () => (await PendingAsync()).Any(one => one.Running), "one is seen running");
        var pending = await PendingAsync();
        Assert.Equal(recordings.Order(), pending.Select(one => one.Recording).Order());
        foreach (var one in pending)
        {
            Assert.True((await api.Queue.CancelPendingAnalysisAsync(new() { Name = one.Name }, Api.Call)).Cancelled);
            Assert.Equal("CANCELLED", Assert.Single(await api.SettledResultsAsync(one.Recording)).Failure.Reason);
        }

        using var process = Process.GetProcessById(server.Id);
        await Eventually.TrueAsync(IsIdleAsync, "the cancelled fits have stopped");
        var cancelled = (await api.SettledResultsAsync(recordings[0]))[0];
        await api.Results.RedoResultAsync(new() { Name = cancelled.Name }, Api.Call);
        Assert.True(Assert.Single(await PendingAsync()).Redo);

        async Task<IList<PendingAnalysis>> PendingAsync() =>
            (await api.Queue.ListPendingAnalysesAsync(new(), Api.Call)).PendingAnalyses;

        async Task<bool> IsIdleAsync()
        {
            var before = process.TotalProcessorTime;
            await Task.Delay(1000, Api.Call.CancellationToken);
            return process.TotalProcessorTime - before < TimeSpan.FromSeconds(0.5);
        }

        // No two alike, or the cache would answer.
        async Task<string> ClosedAsync(string parent, int seed)
        {
            var recording = await api.NewRecordingAsync(parent);
            await api.AppendAsync(recording, "cart", SimulatedSteps.Breaths(seed));
            await api.CloseAsync(recording);
            return recording;
        }
    }
}

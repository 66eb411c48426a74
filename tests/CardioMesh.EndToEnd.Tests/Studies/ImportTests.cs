using CardioMesh.Client;
using CardioMesh.V1;
using Grpc.Net.Client;

namespace CardioMesh.EndToEnd.Tests.Studies;

[Collection<StudyServer>]
public sealed class ImportTests(ServerProcess server) : IDisposable
{
    private const string Watch = "time (s),hr (bpm)\n4,80\n5,81\n300,140\n";

    private readonly TemporaryFolder folder = new();
    private readonly GrpcChannel channel = GrpcChannel.ForAddress(server.GrpcAddress);
    private readonly string study = $"import-{Guid.NewGuid():N}";

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private CardioMeshClient Client => new(channel);

    public void Dispose()
    {
        folder.Dispose();
        channel.Dispose();
    }

    [Fact]
    public async Task The_real_cyclists_become_eighteen_recordings_of_a_cart_and_an_ergometer()
    {
        var cyclists = RealData.PathOf("cyclists");

        var dry = await ImportAsync(cyclists, "--dry-run");
        Assert.False(await Client.ListStudiesAsync(Token).AnyAsync(each => each.Name.Contains(study), Token));
        var stored = await ImportAsync(cyclists);

        Assert.Equal(36, dry.Files.Count(file => file.State == ImportState.Ready));
        Assert.Equal("visits.csv", Assert.Single(stored.Files, file => file.State != ImportState.Stored).Path);
        var recordings = await Client.ListRecordingsAsync($"studies/{study}/subjects/-", Token).ToListAsync(Token);
        Assert.Equal(18, recordings.Count(recording => recording.CloseTime is not null));
        Assert.All(recordings, each => Assert.Equal(["cart", "ergometer"], each.Sources.Select(source => source.Id)));
        var power = (await Client.ReadSignalsAsync(recordings[1].Name, Token)).Channels
            .Single(one => one.Name is "power");
        Assert.Equal(
            File.ReadLines($"{cyclists}/c1/visit-2-ergometer.csv").Skip(1)
                .Select(row => double.Parse(row.Split(',')[1], null)),
            power.Values);
    }

    [Fact]
    public async Task A_second_import_adds_what_is_new_and_names_what_is_stored_copied_or_in_the_way()
    {
        folder.Write("subjects.csv", "subject,mass (kg),site,group\np1,71,north,control\n");
        folder.Write("p1_pre_cart.csv", StudyTools.StepTest());
        await StudyTools.JsonAsync(
            ["stream", folder.Write("p2_pre.csv", StudyTools.StepTest(150)), .. server.Visit(study, "streamed")]);
        await ImportAsync(folder.Root);

        folder.Write("p1_pre_watch.csv", Watch);
        folder.Write("p1_pre_again.csv", StudyTools.StepTest(140));
        folder.Write("p3_pre_watch.csv", Watch);
        folder.Write("p4_pre.csv", "");
        var second = await ImportAsync(folder.Root);

        Assert.Equal(
            [
                ("p1_pre_again.csv", ImportState.Failed, "p1/pre"),
                ("p1_pre_cart.csv", ImportState.AlreadyStored, "p1/pre"),
                ("p1_pre_watch.csv", ImportState.Stored, "p1/pre"),
                ("p2_pre.csv", ImportState.AlreadyStored, "p1/streamed"),
                ("p3_pre_watch.csv", ImportState.Failed, "p3/pre"),
                ("p4_pre.csv", ImportState.Failed, "p4/pre"),
            ],
            second.Files.Select(file => (file.Path, file.State, $"{file.Subject}/{file.Visit}")));
        Assert.Contains("other samples of the same channels, from 'cart'", second.Files[0].Problem);
        Assert.Contains("same samples as p1_pre_watch.csv", second.Files[4].Problem);
        var subject = Assert.Single(await Client.ListSubjectsAsync($"studies/{study}", Token).ToListAsync(Token));
        Assert.Equal(new SubjectAttributes { Mass = 71, Group = "control" }, subject.Attributes);
        var joined = await RecordingAsync("p1", "pre");
        Assert.Equal(["cart", "watch"], joined.Sources.Select(source => source.Id));
        Assert.NotNull(joined.CloseTime);
    }

    [Fact]
    public async Task An_interrupted_import_is_finished_by_running_it_again()
    {
        var path = folder.Write("p1_pre.csv", StudyTools.StepTest());
        await Client.EnsureStudyAsync(study, cancellationToken: Token);
        var subject = await Client.EnsureSubjectAsync($"studies/{study}", "p1", cancellationToken: Token);
        var recording = await Client.EnsureRecordingAsync(subject.Name, "pre", cancellationToken: Token);
        await using (var session = Client.OpenSession())
        {
            var signals = Formats.SignalFile.Read(path, new()).Signals;
            var firstMinutes = Transfer.Streaming.Slicer.Cut(signals, Core.Limits.Default, leastSeconds: 60).Take(2);
            var writer = await session.ReplayAsync(recording.Name, "file", Token);
            await Transfer.Streaming.Playback.SendAsync(writer, firstMinutes, speed: null, Token);
        }

        Assert.Equal(ImportState.Stored, Assert.Single((await ImportAsync(folder.Root)).Files).State);

        var finished = await RecordingAsync("p1", "pre");
        Assert.Equal((160, true), (Assert.Single(finished.Sources).Channels[0].Count, finished.CloseTime is not null));
    }

    [Fact]
    public async Task Guesses_are_corrected_by_flags_and_times_of_day_line_up_two_devices()
    {
        await StudyTools.JsonAsync(
            "studies", "create", "--server", server.Url, "--study", study,
            "--site", "north", "--site", "south", "--visit", "pre");
        folder.Write("x1_day1_cart.csv", "clock,vo2 (mL/min)\n10:00:00,800\n10:00:30,900\n10:01:00,950\n");
        folder.Write("x1_day1_watch.csv", "clock,hr (bpm)\n10:00:20,80\n10:00:21,81\n10:00:22,83\n");
        folder.Write("x1_day2.csv", Watch);
        string[] flags = ["--subject", "x1=p1", "--visit", "day1=pre", "--leave-out", "day2"];

        Assert.Contains("Give this new subject a site", (await ImportAsync(folder.Root, flags)).Files[0].Problem);
        var summary = await ImportAsync(folder.Root, [.. flags, "--site", "south"]);

        Assert.Equal(
            [ImportState.Stored, ImportState.Stored, ImportState.LeftOut], summary.Files.Select(file => file.State));
        var offsets = (await RecordingAsync("p1", "pre")).Sources.Select(source => (source.Id, source.ClockOffset));
        Assert.Equal([("cart", 0), ("watch", 20)], offsets);
    }

    [Fact]
    public async Task A_visit_that_was_not_found_is_given_for_a_word_of_the_path_or_for_the_whole_path()
    {
        await StudyTools.JsonAsync(
            "studies", "create", "--server", server.Url, "--study", study, "--visit", "pre", "--visit", "post");
        folder.Write("p1_after.csv", Watch);
        folder.Write("p2_after.csv", "time (s),hr (bpm)\n0,60\n1,61\n2,63\n");

        var summary = await ImportAsync(folder.Root, "--visit", "after=post", "--visit", "p2_after.csv=pre");

        Assert.Equal(["post", "pre"], summary.Files.Select(file => file.Visit));
    }

    private async Task<Recording> RecordingAsync(string subject, string visit) =>
        await Client.Recordings.GetRecordingAsync(
            new() { Name = $"studies/{study}/subjects/{subject}/recordings/{visit}" }, cancellationToken: Token);

    private async Task<ImportSummary> ImportAsync(string root, params string[] flags)
    {
        var run = await CommandLine.RunAsync(
            ["import", root, "--server", server.Url, "--study", study, "--json", .. flags]);
        Assert.True(run.Output is not "", run.Error);
        var summary = ImportSummary.Parser.ParseJson(run.Output);
        Assert.Equal(summary.Files.Any(file => file.State == ImportState.Failed) ? 1 : 0, run.ExitCode);
        return summary;
    }
}

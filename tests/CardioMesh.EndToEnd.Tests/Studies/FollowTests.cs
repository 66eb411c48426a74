using System.Collections.Concurrent;
using System.Diagnostics;
using CardioMesh.Client;
using CardioMesh.V1;
using Grpc.Net.Client;
using static CardioMesh.EndToEnd.Tests.Studies.StudyTools;

namespace CardioMesh.EndToEnd.Tests.Studies;

/// <summary>Every test leaves the server running for the next.</summary>
[Collection<StudyServer>]
public sealed class FollowTests(ServerProcess server) : IDisposable
{
    private const string Header = "time (s),hr (bpm)\n";

    private readonly TemporaryFolder folder = new(), exports = new();
    private readonly GrpcChannel channel = GrpcChannel.ForAddress(server.GrpcAddress, new()
    {
        MaxReconnectBackoff = TimeSpan.FromSeconds(1),
    });

    private readonly ConcurrentQueue<FollowEvent> events = new();
    private readonly string study = $"follow-{Guid.NewGuid():N}";
    private Process follower;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task The_export_equals_a_file_that_grew_while_both_programs_were_killed_twice()
    {
        var rows = Enumerable.Range(0, 100_000).Select(row => $"{row / 4.0},{800 + row * 37 % 1000},{60 + row % 90}\n");
        var (path, whole) = (folder.PathOf("p1_pre.csv"), $"time (s),vo2 (mL/min),hr (bpm)\n{string.Concat(rows)}");
        using var enough = new CancellationTokenSource();
        var writing = AppendInPiecesAsync(path, whole, enough.Token);
        Follow();

        foreach (var killsServer in new[] { false, true, false, true })
        {
            var before = await CountAsync("p1", "pre");
            await Eventually.TrueAsync(async () => await CountAsync("p1", "pre") > before, "more is stored");
            await (killsServer ? server.KillAsync() : KillFollowerAsync());
            await (killsServer ? server.StartAsync() : Task.Run(() => Follow(), Token));
        }

        await enough.CancelAsync();
        await writing;
        var written = File.ReadAllText(path);
        await Eventually.TrueAsync(
            async () => await CountAsync("p1", "pre") >= written.Count('\n') - 1, "every row is stored");
        await JsonAsync(
            "export", "--server", server.Url, "--study", study, "--subject", "p1", "--recording", "pre",
            "--out", exports.PathOf("back.csv"));

        Assert.Equal(written[..(written.LastIndexOf('\n') + 1)], File.ReadAllText(exports.PathOf("back.csv")));
        Assert.DoesNotContain(events, happened => happened.Problem && happened.Path is not "");
    }

    [Fact]
    public async Task A_changed_file_and_an_unreadable_one_are_reported_and_the_rest_go_on_without_half_a_row()
    {
        folder.Write("a.p1.pre.csv", $"{Header}0,80\n1,81\n");
        folder.Write("b.p2.pre.csv", $"{Header}0,90\n1,91\n2,10");
        folder.Write("c.p3.pre.csv", "%PDF-1.7\n");
        folder.Write("notes.txt", "Not a recording.\n");
        Follow("--pattern", "{source}.{subject}.{visit}.csv");
        await Eventually.TrueAsync(async () => await CountAsync("p1", "pre") == 2, "the first file is stored");

        folder.Write("a.p1.pre.csv", $"{Header}0,70\n1,81\n2,82\n");
        await HearAsync("a.p1.pre.csv", "changed after it was sent");
        await HearAsync("c.p3.pre.csv", "PDF");
        await HearAsync("notes.txt", "Left out");
        Assert.Equal((2, 2), (await CountAsync("p1", "pre"), await CountAsync("p2", "pre")));

        File.AppendAllText(folder.PathOf("b.p2.pre.csv"), "5\n");
        await Eventually.TrueAsync(async () => await CountAsync("p2", "pre") == 3, "the whole row is stored");
        Assert.Equal([90, 91, 105], (await SignalsAsync("p2", "pre")).Channels.Single(one => one.Source == "b").Values);
    }

    [Fact]
    public async Task It_waits_for_a_server_closes_a_quiet_visit_and_reopens_it_for_more()
    {
        await server.KillAsync();
        folder.Write("p1_pre_cart.csv", "clock,vo2 (mL/min)\n10:00:00,800\n10:00:30,900");
        File.WriteAllBytes(
            folder.PathOf("p1_pre_watch.xlsx"), Workbooks.Xlsx([["clock", "HR"], ["10:00:20", 80], ["10:00:21", 81]]));
        Follow("--close-after", "1");
        await HearAsync("", "Nothing can be sent for now");
        await server.StartAsync();
        await HearAsync("", "with 4 samples");

        File.AppendAllText(folder.PathOf("p1_pre_cart.csv"), "\n10:01:00,950\n");
        await HearAsync("", "with 5 samples");

        var signals = (await SignalsAsync("p1", "pre")).Channels.ToDictionary(signal => signal.Name);
        Assert.Equal([800, 900, 950], signals["vo2"].Values);
        Assert.Equal(20, signals["hr"].Times[0] - signals["vo2"].Times[0]);
    }

    [Fact]
    public async Task A_file_that_was_imported_under_another_name_is_not_sent_again()
    {
        exports.Write("p7_post.csv", $"{Header}0,80\n1,81\n");
        await JsonAsync("import", exports.Root, "--server", server.Url, "--study", study);
        File.Copy(exports.PathOf("p7_post.csv"), folder.PathOf("p1_pre.csv"));

        Follow();

        await HearAsync("p1_pre.csv", "already stored");
        Assert.Equal(0, await CountAsync("p1", "pre"));
    }

    public void Dispose()
    {
        follower?.Kill();
        follower?.Dispose();
        channel.Dispose();
        folder.Dispose();
        exports.Dispose();
    }

    /// <summary>The pieces end anywhere, so nearly always in the middle of a row.</summary>
    private static async Task AppendInPiecesAsync(string path, string text, CancellationToken enough)
    {
        var random = new Random(1);
        for (var (start, length) = (0, 0); !enough.IsCancellationRequested
            && start + 100 < text.Length; start += length)
        {
            await File.AppendAllTextAsync(path, text.Substring(start, length = random.Next(1, 100)), Token);
            await Task.Delay(10, Token);
        }
    }

    private void Follow(params string[] flags)
    {
        follower = Process.Start(CommandLine.StartInfo(
            ["follow", folder.Root, "--server", server.Url, "--study", study, "--interval", "0.1", "--json",
                .. flags]));
        follower.OutputDataReceived += (_, line) =>
        {
            if (line.Data is [.., '}'])
            {
                events.Enqueue(FollowEvent.Parser.ParseJson(line.Data));
            }
        };
        follower.BeginOutputReadLine();
        follower.BeginErrorReadLine();
    }

    private async Task KillFollowerAsync()
    {
        follower.Kill();
        await follower.WaitForExitAsync(Token);
        follower.Dispose();
    }

    private Task HearAsync(string path, string words) => Eventually.TrueAsync(
        async () =>
            events.Any(happened => happened.Path == path && happened.Text.Contains(words)), $"'{words}' is said");

    private Task<SignalSet> SignalsAsync(string subject, string visit) =>
        new CardioMeshClient(channel).ReadSignalsAsync($"studies/{study}/subjects/{subject}/recordings/{visit}", Token);

    private async Task<long> CountAsync(string subject, string visit)
    {
        try
        {
            return (await SignalsAsync(subject, visit)).Channels.FirstOrDefault()?.Values.Count ?? 0;
        }
        catch (Grpc.Core.RpcException missing) when (missing.StatusCode == Grpc.Core.StatusCode.NotFound)
        {
            return 0;
        }
    }
}

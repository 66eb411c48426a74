using CardioMesh.Core.Signals;
using CardioMesh.EndToEnd.Tests.Mesh;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.EndToEnd.Tests;

[Collection<SharedServer>]
public sealed class FirTests(ServerProcess server) : IDisposable
{
    private readonly TemporaryFolder folder = new();
    private readonly Api api = new(server.GrpcAddress);

    public void Dispose()
    {
        api.Dispose();
        folder.Dispose();
    }

    [Fact]
    public async Task A_subject_who_follows_the_live_cues_is_guided_and_then_fitted_from_them()
    {
        const int secondsPerBatch = 20;
        var study = await api.NewStudyAsync(
            new Rule { Id = "cues", Trigger = Trigger.Live, Analysis = new() { Stairs = new() { Age = 40 } } },
            new Rule
            {
                Id = "response",
                Analysis = new() { Fir = new() { Input = "direction", Output = "hr", Order = 250 } },
            },
            new Rule { Id = "found", Analysis = new() { Fir = new() { Output = "hr", Order = 250 } } });
        var recording = await api.NewRecordingAsync(study);
        using var watch = api.Watch.Watch(new() { Parent = recording }, Api.Call);

        // The zone at 40 is 107.04 to 142.72 bpm. The heart heads for 160 on the way up and for 90 on the way down.
        var (rate, climbing, sequence, rates) = (90.0, true, 0, new List<double>());
        for (var time = 0; time < 720; time++)
        {
            var turns = climbing ? rate > 142.72 : rate < 107.04;
            climbing ^= turns;
            rates.Add(rate);
            if (turns || time == 0 || rates.Count == secondsPerBatch)
            {
                var hr = new Signal
                {
                    Name = "hr",
                    Values = { rates },
                    Regular = new() { Start = time + 1 - rates.Count, Rate = 1 },
                };
                await api.SendAsync(
                    recording, new Batch { Source = "strap", Sequence = ++sequence, Channels = { hr } });
                rates.Clear();
            }

            if (turns || time == 0)
            {
                // Nothing more is sent until the cue has come.
                Assert.True(
                    await watch.ResponseStream.MoveNext()
                        .WaitAsync(TimeSpan.FromMinutes(1), Api.Call.CancellationToken));
                var cue = Assert.Single(watch.ResponseStream.Current.Derived.Markers);
                Assert.Equal((time, climbing ? "climb" : "descend"), (cue.Time, cue.Label));
            }

            rate = double.Lerp(climbing ? 160 : 90, rate, Math.Exp(-1 / 40.0));
        }

        await api.CloseAsync(recording);
        var results = await api.SettledResultsAsync(recording);

        var fit = results.Single(result => result.Rule.Id == "response").Fir;
        Assert.Equal(70, fit.Gain.Value, 1.0);
        Assert.Equal(40, fit.FirstOrder.Tau, 0.01);
        Assert.Equal(fit.Gain, results.Single(result => result.Rule.Id == "found").Fir.Gain);
        Assert.InRange(results.Single(result => result.Rule.Id == "cues").Live.MarkerCount, 10, 20);
    }

    [Fact]
    public async Task The_treadmill_protocol_is_fitted_alike_here_and_on_a_server()
    {
        var (protocol, visit, report) = (PathOf("protocol.csv"), PathOf("visit.csv"), PathOf("report.html"));
        await CommandLine.RunAsync("protocol", "treadmill", "--out", protocol);
        var lines = File.ReadAllLines(protocol);
        var speed = Array.ConvertAll(lines[1..], line => double.Parse(line.Split(',')[1], null));
        var noise = new BreathSimulator(NoiseSd: 20).Noise(speed.Length, new Random(1));
        var vo2 = new FirstOrder(Gain: 250, Tau: 25).Simulate(speed, 1, 3);
        File.WriteAllLines(
            visit,
            [$"{lines[0]},vo2 (mL/min)", .. lines[1..].Select((line, time) => $"{line},{vo2[time] + noise[time]}")]);
        string[] arguments =
            ["fir", visit, protocol, "--input", "speed", "--output", "vo2", "--holdout", "500", "--json"];

        var local = await CommandLine.RunAsync([.. arguments, "--report", report]);
        var remote = await CommandLine.RunAsync([.. arguments, "--server", server.Url]);

        var fit = IdentifyFirResponse.Parser.ParseJson(local.Output.Split('\n')[0]);
        Assert.Equal([(3, 720), (8, 480)], speed.CountBy(level => level).Select(level => (level.Key, level.Value)));
        Assert.Equal(250, fit.Gain.Value, 2.0);
        Assert.InRange(fit.HeldOutFitPercent, 90, 100);
        Assert.Equal((1, local.Output), (remote.ExitCode, remote.Output));
        Assert.Contains("stable spline", File.ReadAllText(report));

        var cohort = await CommandLine.RunAsync(
            "fir-tune", "cohort", visit, "absent.csv", "--input", "speed", "--server", server.Url);
        Assert.Matches(@"Most wins: --scale 200 --decay 0\.99[\s\S]*absent.csv is left out", cohort.Output);
    }

    private string PathOf(string name) => Path.Combine(folder.Root, name);
}

using CardioMesh.Core.Signals;
using CardioMesh.EndToEnd.Tests.Mesh;
using CardioMesh.Formats;
using CardioMesh.Tilt.Experiments;
using CardioMesh.V1;

namespace CardioMesh.EndToEnd.Tests;

[Collection<SharedServer>]
public sealed class TiltTests(ServerProcess server) : IDisposable
{
    private static readonly Series Angle = TiltProtocol.Inclination().Sample(step: 1);

    private static readonly Series Waveform = new SimulatedPressure(Rate: 25).Of(
        new SimulatedSubject(Baseline: 65, Gain: 20, Tau: 15, Delay: 3) { SlowSd = 0 }.Respond("hr", Angle, new(1))
            .Times,
        _ => (120, 70));

    private readonly TemporaryFolder folder = new();
    private readonly Api api = new(server.GrpcAddress);

    public void Dispose()
    {
        folder.Dispose();
        api.Dispose();
    }

    [Fact]
    public async Task A_streamed_waveform_gives_its_beats_live_and_a_model_at_the_close()
    {
        var recording = await api.NewRecordingAsync(await api.NewStudyAsync(
            new Rule { Id = "beats", Trigger = Trigger.Live, Analysis = new() { Beats = new() } },
            new Rule { Id = "tilt", Analysis = new() { Tilt = new() { Outputs = { "hr" }, MaxPoles = 1 } } }));
        Batch[] batches = [.. Waveform.Values.Chunk(1999).Select((values, index) => new Batch
        {
            Source = "cuff",
            Sequence = index + 1,
            Channels = { Part(Waveform.Times[index * 1999], values) },
        })];

        await api.SendAsync(recording, batches[..3]);
        await Eventually.TrueAsync(async () => (await DerivedAsync("sbp")).Count > 200, "beats come before the close");
        await api.SendAsync(
            recording, [.. batches[3..], new() { Source = "table", Sequence = 1, Channels = { Angle.ToSignal() } }]);
        await api.CloseAsync(recording);

        var results = await api.SettledResultsAsync(recording);
        var whole = await new TiltService.TiltServiceClient(api.Channel)
            .DetectBeatsAsync(new() { Signals = new() { Channels = { Waveform.ToSignal() } } }, Api.Call);
        Assert.Equal(whole.Beats.Skip(1).Select(beat => beat.Hr), await DerivedAsync("hr"));
        Assert.Equal(20, results.Single(result => result.Rule.Id == "tilt").Tilt.Models[0].Gain.Value, tolerance: 1);

        async Task<List<double>> DerivedAsync(string name) =>
        [
            .. from batch in await api.StoredBatchesAsync(recording)
               from channel in batch.Channels
               where batch.Source == "live:beats" && channel.Name == name
               from value in channel.Values
               select value,
        ];
    }

    [Fact]
    public async Task The_commands_lead_from_a_waveform_to_a_prediction_for_a_new_protocol()
    {
        var (cuff, beats, models, plan) =
            (PathOf("cuff.csv"), PathOf("beats.csv"), PathOf("s01.json"), PathOf("plan.csv"));
        PlainTable.Save(cuff, new() { Channels = { Waveform.ToSignal() } });

        await RunAsync("beats", cuff, "--csv", beats, "--plot", PathOf("beats.svg"));
        File.WriteAllText(models, await RunAsync(
            "tilt", beats, "--output", "hr", "--angle", "71,40", "--events", "300,320,450,470,650,670,800,820",
            "--json", "--report", PathOf("tilt.html"), "--server", server.Url));
        await RunAsync("protocol", "tilt", "--angle", "40", "--out", plan);
        var predicted = SimulateTiltResponse.Parser.ParseJson(
            await RunAsync("tilt-simulate", models, plan, "--json", "--server", server.Url));
        var summary = await RunAsync(
            "tilt-summary", models, models, "--plot", PathOf("gains.svg"), "--server", server.Url);

        Assert.Equal(65 + 20 * 0.5, predicted.Signals.Channels[0].Values.Max(), tolerance: 0.5);
        Assert.Contains("2 of 2", summary);
        Assert.Contains("angle to hr", File.ReadAllText(PathOf("gains.svg")));
        Assert.Contains("diastolic", File.ReadAllText(PathOf("beats.svg")));
        Assert.Contains("Candidates for hr", File.ReadAllText(PathOf("tilt.html")));
    }

    private static async Task<string> RunAsync(params string[] arguments) =>
        (await CommandLine.RunAsync(arguments)).Succeeded();

    private static Signal Part(double start, double[] values) =>
        new() { Name = "bp", Regular = new() { Start = start, Rate = 25 }, Values = { values } };

    private string PathOf(string name) => Path.Combine(folder.Root, name);
}

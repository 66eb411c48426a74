using System.Text.Json.Nodes;
using CardioMesh.Client;
using CardioMesh.EndToEnd.Tests.Corrections;
using CardioMesh.EndToEnd.Tests.Mesh;
using CardioMesh.Formats;
using CardioMesh.V1;
using Parquet;

namespace CardioMesh.EndToEnd.Tests.Cohorts;

[Collection<SharedServer>]
public sealed class ExportFormatTests(ServerProcess server) : IDisposable
{
    private const string Formula = "=HYPERLINK(\"x\"),\n<b>";

    private const string ReadWithPandas = """
        import json, sys, pandas
        read = lambda name: pandas.read_csv(f"{sys.argv[1]}/{name}.csv", float_precision="round_trip")
        samples, results = read("samples"), read("results")
        described = read("dictionary").query("type != 'channel'").groupby("table")["column"].apply(list)
        print(json.dumps({
            "times": samples.time.tolist(), "values": samples.value.tolist(), "segments": int(samples.segment.max()),
            "labels": read("markers").label.tolist(), "described": all(
                list(read(t)) == c for t, c in described.items()),
            "tau": results.query("final and quantity == 'phases[0].tau'").value.tolist()}))
        """;

    private readonly Api api = new(server.GrpcAddress);
    private readonly TemporaryFolder folder = new();

    public void Dispose()
    {
        api.Dispose();
        folder.Dispose();
    }

    [Fact]
    public async Task The_plain_table_is_that_of_the_recording_held_whole_however_its_channels_were_sent()
    {
        var recording = await api.NewRecordingAsync(await api.NewStudyAsync());
        var regular =
            new Signal { Name = "bp", Regular = new() { Start = 0.1, Rate = 3 }, Values = { new double[4096] } };
        await api.AppendAsync(recording, "watch", Samples.EachSecond("hr", 0, 5000, Math.Sqrt));
        await api.AppendAsync(recording, "watch", regular, Samples.EachSecond("acc", 0, 2048, Math.Sin));
        await api.AppendAsync(recording, "watch", Samples.EachSecond("acc", 1000, 4000, Math.Cos));
        await api.AppendAsync(recording, "strap", Samples.EachSecond("hr", 100, 200, Math.Log));
        await api.SendAsync(
            recording,
            new Batch { Source = "strap", Sequence = 2, Markers = { new Marker { Time = 7, Label = "né, \"go\"" } } });
        await api.CorrectAsync(recording, new() { ClockOffset = new() { Source = "strap", Seconds = 0.3 } });
        var whole = await new CardioMeshClient(api.Channel).ReadSignalsAsync(recording, Api.Call.CancellationToken);
        using var other = new TemporaryFolder();
        PlainTable.Save(other.PathOf("whole.csv"), whole);
        var ids = recording.Split('/');

        var run = await CommandLine.RunAsync(
            "export", "--server", server.Url, "--study", ids[1], "--subject", ids[3], "--recording", ids[5],
            "--out", folder.PathOf("visit.csv"));

        run.Succeeded();
        Assert.Equal(
            File.ReadAllBytes(other.PathOf("whole.csv")),
            File.ReadAllBytes(Assert.Single(Directory.GetFiles(folder.Root))));
    }

    [Fact]
    public async Task Pandas_reads_back_exactly_what_was_streamed_and_a_formula_stays_text()
    {
        var (times, values, tau) = await StreamAndExportAsync("tidy");

        var python = File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : ChildProcess.Require("python3");
        var read = JsonNode.Parse(
            (await ChildProcess.RunAsync(ChildProcess.StartInfo(python, "-c", ReadWithPandas, folder.Root)))
                .Succeeded());

        Assert.Equal(times, read["times"].AsArray().Select(time => (double)time));
        Assert.Equal(values, read["values"].AsArray().Select(value => (double)value));
        Assert.Equal($"'{Formula}", (string)Assert.Single(read["labels"].AsArray()));
        Assert.Equal(tau, (double)Assert.Single(read["tau"].AsArray()));
        Assert.Equal((2, true), ((int)read["segments"], (bool)read["described"]));
    }

    [Fact]
    public async Task Parquet_reads_back_exactly_what_was_streamed()
    {
        var (times, values, tau) = await StreamAndExportAsync("parquet");

        Assert.Equal(times, await ColumnAsync("samples", "time"));
        Assert.Equal(values, await ColumnAsync("samples", "value"));
        Assert.Contains(tau, await ColumnAsync("results", "value"));
    }

    /// <summary>More samples than a Parquet row group holds, of every magnitude, with a clock jump.</summary>
    private async Task<(double[] Times, double[] Values, double Tau)> StreamAndExportAsync(string format)
    {
        var study = await api.NewStudyAsync(SimulatedSteps.Rule(Trigger.StepFinished));
        var recording = await api.NewRecordingAsync(study);
        var random = new Random(1);
        double[] noise =
        [
            .. Enumerable.Range(0, 70_000).Select(_ => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-12, 9))),
        ];
        await api.SendAsync(recording, SimulatedSteps.Batches());
        await api.SendAsync(recording, noise.Chunk(35_000).Select((chunk, index) => new Batch
        {
            Source = "sensor",
            Sequence = index + 1,
            Channels =
                { new Signal { Name = "noise", Regular = new() { Start = 0.1, Rate = 300 }, Values = { chunk } } },
            Markers = { index == 0 ? [new Marker { Time = 3, Label = Formula }] : [] },
        }));
        await api.CloseAsync(recording);
        var results = await api.SettledResultsAsync(recording);

        string[] export = ["export", "--server", server.Url, "--study", study.Split('/')[1], "--format", format];
        (await CommandLine.RunAsync([.. export, "--out", folder.Root])).Succeeded();

        var breaths = SimulatedSteps.Breaths();
        return (
            [.. breaths.Times, .. noise.Select((_, index) => 0.1 + index % 35_000 / 300.0)],
            [.. breaths.Values, .. noise],
            results.MaxBy(result => result.TriggerTime).Kinetics.Phases[0].Tau.Value);
    }

    private async Task<List<double>> ColumnAsync(string table, string name)
    {
        var cancellation = TestContext.Current.CancellationToken;
        await using var reader = await ParquetReader.CreateAsync(
            Path.Combine(folder.Root, $"{table}.parquet"), cancellationToken: cancellation);
        var all = new List<double>();
        for (var index = 0; index < reader.RowGroupCount; index++)
        {
            using var group = reader.OpenRowGroupReader(index);
            var values = new double?[group.RowCount];
            await group.ReadAsync<double>(reader.Schema.FindDataField(name), values, cancellationToken: cancellation);
            all.AddRange(values.OfType<double>());
        }

        return all;
    }
}

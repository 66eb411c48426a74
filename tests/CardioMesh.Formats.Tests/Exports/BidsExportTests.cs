using System.IO.Compression;
using System.Text.Json.Nodes;
using CardioMesh.Formats.Exports;
using CardioMesh.V1;

namespace CardioMesh.Formats.Tests.Exports;

public sealed class BidsExportTests : IDisposable
{
    private const string Stem = "sub-p1/ses-visit1/beh/sub-p1_ses-visit1_task-exercise";

    private readonly TemporaryFolder folder = new();
    private readonly ExportSummary summary = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_regular_channel_keeps_its_values_its_gaps_and_its_clock_offset()
    {
        await ExportAsync(
            new() { Name = "bp", Regular = new() { Start = 1, Rate = 4 }, Values = { 80.5, -1e-7 } },
            new() { Name = "bp", Regular = new() { Start = 2, Rate = 4 }, Values = { 120, 0.1 + 0.2 } });

        Assert.Equal(
            "80.5\n-1E-07\nn/a\nn/a\n120\n0.30000000000000004\n", Unzip($"{Stem}_recording-cartbp_physio.tsv.gz"));
        var sidecar = JsonNode.Parse(Read($"{Stem}_recording-cartbp_physio.json"));
        Assert.Equal((4, 11), ((double)sidecar["SamplingFrequency"], (double)sidecar["StartTime"]));
        Assert.Equal("onset\tduration\ttrial_type\n10\t0\t'=1+1 x\n10\t0\t'=1+1 x\n", Read($"{Stem}_events.tsv"));
    }

    [Fact]
    public async Task Times_rounded_to_a_millisecond_are_regular_and_breaths_and_clock_jumps_are_not()
    {
        var ticks = Enumerable.Range(0, 2000).ToList();
        await ExportAsync(
            new()
            {
                Name = "acc",
                Times = { ticks.Select(i => Math.Round(i / 64.0, 3)) },
                Values = { ticks.Select(i => i * 1.0) },
            },
            new() { Name = "vo2", Times = { 0, 2.1, 4.9, 6.6, 9.8 }, Values = { 1, 2, 3, 4, 5 } },
            new() { Name = "hr", Times = { 0, 1, 2, 1, 2, 3 }, Values = { 1, 2, 3, 4, 5, 6 } });

        var sidecar = JsonNode.Parse(Read($"{Stem}_recording-cartacc_physio.json"));
        Assert.Equal(64, (double)sidecar["SamplingFrequency"], 1e-3);
        Assert.Single(Directory.GetFiles(folder.Root, "*.gz", SearchOption.AllDirectories));
        Assert.Contains("hr, vo2", Assert.Single(summary.Warnings));
    }

    [Fact]
    public async Task Ids_that_differ_only_in_what_bids_forbids_stay_apart()
    {
        await ExportAsync();

        Assert.Equal(
            ["participant_id\tsubject", "sub-p1\tp-1", "sub-P1x2\tP.1"],
            Read("participants.tsv").TrimEnd().Split('\n').Select(line => string.Join('\t', line.Split('\t')[..2])));
    }

    private Task ExportAsync(params Signal[] parts) =>
        new BidsExport(new OneVisit(parts), "trial", folder.Root, summary).WriteAsync();

    private string Read(string path) => File.ReadAllText(Path.Combine(folder.Root, path));

    private string Unzip(string path)
    {
        using var reader = new StreamReader(
            new GZipStream(File.OpenRead(Path.Combine(folder.Root, path)), CompressionMode.Decompress));
        return reader.ReadToEnd();
    }

    private sealed class OneVisit(Signal[] parts) : IStudyData
    {
        public IAsyncEnumerable<Subject> Subjects =>
            new Subject[]
            {
                new() { Name = "studies/t/subjects/p-1" }, new() { Name = "studies/t/subjects/P.1" },
            }.ToAsyncEnumerable();

        public IAsyncEnumerable<Recording> Recordings => AsyncEnumerable.Repeat(
            new Recording
            {
                Name = "studies/t/subjects/p-1/recordings/visit-1",
                CloseTime = new(),
                Sources = { new Source { Id = "cart", ClockOffset = 10 } },
            },
            1);

        public IAsyncEnumerable<Batch> BatchesOf(Recording recording, Source source) =>
            parts.Select(part => new Batch { Channels = { part }, Markers = { new Marker { Label = "=1+1\tx" } } })
                .ToAsyncEnumerable();

        public IAsyncEnumerable<Result> ResultsOf(Recording recording) => AsyncEnumerable.Empty<Result>();
    }
}

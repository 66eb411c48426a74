using System.Buffers.Binary;
using System.IO.Compression;
using System.Text.Json.Nodes;

namespace CardioMesh.EndToEnd.Tests;

public sealed class FileCommandTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    private string Cart => folder.Write("cart.txt", "Zeit;V'O2;Phase\nmin;L/min;\n0:02;1,25;Ruhe\n0:05;1,75;=Last\n");

    [Fact]
    public async Task Inspect_prints_a_line_for_each_file_in_order_and_goes_on_after_a_bad_one()
    {
        var run = await CommandLine.RunAsync("inspect", folder.Write("empty.csv", ""), Cart, "--json");

        var lines = Lines(run);
        var vo2 = lines[1]["channels"][0];
        Assert.Equal(1, run.ExitCode);
        Assert.StartsWith("The file is empty", (string)lines[0]["error"]);
        Assert.Equal(("vo2", "mL/min", 2), ((string)vo2["name"], (string)vo2["unit"], (int)vo2["count"]));
        Assert.Equal((2, 5, 1500), ((double)vo2["firstTime"], (double)vo2["lastTime"], (double)vo2["mean"]));
        Assert.Equal("=Last", (string)lines[1]["markers"][1]["label"]);
    }

    [Fact]
    public async Task Convert_merges_a_watch_into_the_plain_table()
    {
        var (watch, output) = (folder.Write("watch.csv", "t (s),Schlag\n0,80\n3,90\n"), folder.PathOf("out.csv"));

        var run = await CommandLine.RunAsync(
            "convert", Cart, "--out", output, "--merge", watch, "--merge-offset", "-1", "--merge-map", "hr=Schlag");

        run.Succeeded();
        Assert.Equal(
            ["time (s),vo2 (mL/min),hr (bpm),marker", "-1,,80,", "2,1250,90,Ruhe", "5,1750,,'=Last"],
            File.ReadLines(output));
    }

    [Fact]
    public async Task A_wrong_map_is_bad_usage_reported_once()
    {
        var run = await CommandLine.RunAsync("inspect", Cart, Cart, "--map", "vo2", "--json");

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Equal("error: 'vo2' is not CHANNEL=COLUMN[:UNIT]. Give one such as vo2=Oxygen:L/min.\n", run.Error);
    }

    [Fact]
    public async Task Input_past_the_default_limits_is_refused_within_a_heap_of_one_gibibyte()
    {
        var wide = folder.Write(
            "wide.csv", $"t{string.Concat(Enumerable.Range(0, 5000).Select(n => $",c{n}"))}\n0,1\n");
        var start = CommandLine.StartInfo(
            "inspect", SparseFile(3L << 30), WorkbookThatClaims(int.MaxValue), wide, "--json");
        start.Environment["DOTNET_GCHeapHardLimit"] = "0x40000000";

        var lines = Lines(await ChildProcess.RunAsync(start));

        Assert.Equal(
            ["LIMIT_EXCEEDED", "LIMIT_EXCEEDED", "LIMIT_EXCEEDED"], lines.Select(line => (string)line["reason"]));
    }

    public void Dispose() => folder.Dispose();

    private static JsonNode[] Lines(ProcessOutput run) =>
        [.. run.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line))];

    private string SparseFile(long length)
    {
        using var file = File.Create(folder.PathOf("huge.csv"));
        file.SetLength(length);
        return file.Name;
    }

    private string WorkbookThatClaims(int unpackedBytes)
    {
        using var zip = new MemoryStream();
        using (var archive = new ZipArchive(zip, ZipArchiveMode.Create))
        {
            archive.CreateEntry("xl/workbook.xml");
        }

        var bytes = zip.ToArray();
        BinaryPrimitives.WriteInt32LittleEndian(
            bytes.AsSpan(bytes.AsSpan().IndexOf("PK\u0001\u0002"u8) + 24), unpackedBytes);
        File.WriteAllBytes(folder.PathOf("huge.xlsx"), bytes);
        return folder.PathOf("huge.xlsx");
    }
}

using CardioMesh.Client;
using CardioMesh.Formats;
using Grpc.Net.Client;

namespace CardioMesh.Benchmarks.Pages;

/// <summary>Whether each format can export a day at 100 Hz in a heap smaller than that day's values.</summary>
internal sealed class ExportMemory : IMeasurement
{
    private const int HeapMebibytes = 64;

    public string Name => "export-memory";

    public async Task RunAsync()
    {
        await using var server = new ServerProcess();
        await server.StartAsync();
        using var channel = GrpcChannel.ForAddress(server.GrpcAddress);
        var client = new CardioMeshClient(channel);
        var recording = await PressureWave.StreamAsync(client, 86_400);
        var study = recording.Split('/')[1];

        foreach (var format in (string[])["tidy", "parquet", "bids", "plain"])
        {
            using var folder = new TemporaryFolder();
            var start = CommandLine.StartInfo(
                "export", "--server", server.Url, "--study", study, "--format", format, "--out", folder.Root);
            start.Environment["DOTNET_GCHeapHardLimit"] = $"{HeapMebibytes << 20:X}";
            var run = await ChildProcess.RunAsync(start);
            var files = new DirectoryInfo(folder.Root).GetFiles("*", SearchOption.AllDirectories);
            var bytes = files.Sum(file => file.Length);
            var outcome = run.ExitCode == 0 ? $"wrote {bytes / 1e6:N0} MB" : $"failed: {run.Error.Split('\n')[0]}";
            Console.WriteLine($"{format}, 8,640,000 samples in a heap of {HeapMebibytes} MiB: {outcome}");
            if (format == "plain" && run.ExitCode == 0)
            {
                PlainTable.Save(folder.PathOf("whole.csv"), await client.ReadSignalsAsync(recording));
                var isSame = File.ReadAllBytes(folder.PathOf("whole.csv")).AsSpan()
                    .SequenceEqual(File.ReadAllBytes(files.Single(file => file.Name == "wear.csv").FullName));
                Console.WriteLine($"plain {(isSame ? "equals" : "DIFFERS from")} the table of a recording held whole");
            }
        }
    }
}

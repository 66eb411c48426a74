using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace CardioMesh.EndToEnd.Tests.ReleasedInterface;

/// <summary>Runs a list of commands in a folder of simulated files, and notes what each prints and writes.</summary>
internal sealed partial class Script(ServerProcess server = null) : IDisposable
{
    private readonly TemporaryFolder folder = new();
    private string lastKey = "";

    public void Dispose() => folder.Dispose();

    /// <param name="name">The script's path in <see cref="Snapshot.Folder"/>, without its extension.</param>
    public async Task<JsonObject> RunAsync(string name)
    {
        var text = Continuation().Replace(File.ReadAllText(Path.Combine(Snapshot.Folder, $"{name}.txt")), " ");
        var outcomes = new JsonObject();
        foreach (var line in text.Split('\n').Where(line => line is not ("" or ['#', ..])))
        {
            outcomes.Add(line, await RunLineAsync(line));
        }

        return outcomes;
    }

    private async Task<JsonObject> RunLineAsync(string line)
    {
        var (command, saveAs) = Cut(line, " > ");
        (command, var leftOut) = Cut(command, " ~ ");
        var words = Word().Matches(command.Replace("$server", $"--server {server?.Url}"))
            .Select(word => word.Value.Trim('"').Replace("$data", server?.DataFolder).Replace("$key", lastKey))
            .ToList();
        words.ForEach(word => SimulatedFiles.Write(folder, word));
        var before = Files();
        var start = CommandLine.StartInfo(words);
        start.WorkingDirectory = folder.Root;
        start.Environment["CARDIOMESH_KEY"] = LocalCluster.AdministratorKey;

        var run = await ChildProcess.RunAsync(start);

        lastKey = KeyName().Match(run.Output) is { Success: true } key ? key.Groups[1].Value : lastKey;
        var outcome = new JsonObject { ["exitCode"] = run.ExitCode };
        TestContext.Current.TestOutputHelper.WriteLine(run.ExitCode == 0 ? line : $"{line}\n{run.Error}");
        if (words.Contains("--json"))
        {
            var lines = run.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
            outcome["json"] = new JsonArray([.. lines.Select(each => Digest.OfJson(Without(leftOut, each)))]);
        }

        if (saveAs is not null)
        {
            folder.Write(saveAs, run.Output);
        }

        foreach (var file in Files().Except(before))
        {
            outcome[file] = Describe(file);
        }

        return outcome;
    }

    private static (string Before, string After) Cut(string text, string mark) =>
        text.Split(mark) is [var before, var after] ? (before, after) : (text, null);

    private static JsonObject Without(string field, string json)
    {
        var fields = JsonNode.Parse(json).AsObject();
        if (field is not null && fields.ContainsKey(field))
        {
            fields[field] = "left out";
        }

        return fields;
    }

    private JsonNode Describe(string file) => Path.GetExtension(file) switch
    {
        ".csv" => Digest.OfTable(File.ReadAllText(folder.PathOf(file)), ',', withValues: !file.Contains('/')),
        ".tsv" => Digest.OfTable(File.ReadAllText(folder.PathOf(file)), '\t', withValues: false),
        _ => "written",
    };

    private List<string> Files() =>
    [
        .. Directory.GetFiles(folder.Root, "*", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(folder.Root, path))
            .Order(StringComparer.Ordinal),
    ];

    [GeneratedRegex(@" \\\n *")]
    private static partial Regex Continuation();

    [GeneratedRegex(@"""[^""]*""|\S+")]
    private static partial Regex Word();

    [GeneratedRegex(@"apiKeys/(\w+)")]
    private static partial Regex KeyName();
}

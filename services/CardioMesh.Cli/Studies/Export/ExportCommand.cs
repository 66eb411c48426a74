using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Client;
using CardioMesh.Core;
using CardioMesh.V1;

namespace CardioMesh.Cli.Studies.Export;

internal sealed class ExportCommand : ClientCommand
{
    private readonly Option<string> output = new("--out")
    {
        Description = "The .csv file for a recording, or the folder for a study or a subject.",
        HelpName = "PATH",
        Required = true,
    };
    private readonly ScopeOptions scope;

    public ExportCommand()
        : base("export", "Write a recording as a plain table, or a study as a cohort folder with its results.")
    {
        scope = ScopeOptions.OfAnyPart(this);
        Add(output);
    }

    protected override async Task<int> RunAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        var (target, path) = (scope.Read(parsed), parsed.GetRequiredValue(output));
        var isFolder = target.Recording is null;
        if (path.Length == 0 || (isFolder && path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase)))
        {
            throw RefusalException.BadOption(
                "out", "--out must name a folder or, with --subject and --recording, a .csv file.");
        }

        var exporter = new Exporter(client, cancellationToken);
        await using (new ProgressLine(() => $"{exporter.Summary.Recordings.Count:N0} recordings written"))
        {
            await (isFolder ? exporter.WriteFolderAsync(target, path) : exporter.WriteFileAsync(target, path));
        }

        Print(parsed, exporter.Summary, () => Describe(exporter.Summary, path, isFolder));
        return 0;
    }

    // On standard error, so that --out /dev/stdout gives the table alone.
    private static void Describe(ExportSummary summary, string path, bool isFolder)
    {
        Terminal.Note(isFolder
            ? $"Wrote {path}. Recordings: {summary.Recordings.Count}, results: {summary.ResultCount}."
            : $"Wrote {path}. Samples: {summary.Recordings[0].SampleCount:N0}.");
        foreach (var warning in summary.Warnings)
        {
            Terminal.Note($"warning: {warning}");
        }
    }
}

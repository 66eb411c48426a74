using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Client;
using CardioMesh.Core;
using CardioMesh.Formats.Exports;
using CardioMesh.Transfer.Export;
using CardioMesh.V1;

namespace CardioMesh.Cli.Studies.Export;

internal sealed class ExportCommand : ClientCommand
{
    private readonly Option<string> output = new("--out")
    {
        Description = "A folder, or the .csv file for one recording as a plain table.",
        HelpName = "PATH",
        Required = true,
    };

    private readonly Option<string> format = new Option<string>("--format")
    {
        Description = "plain: a table for each recording. tidy and parquet: long tables with a data dictionary. "
            + "bids: physio files of the regular channels.",
        DefaultValueFactory = _ => "plain",
    }.AcceptOnlyFromAmong("plain", "tidy", "parquet", "bids");

    private readonly ScopeOptions scope;

    public ExportCommand()
        : base(
            "export",
            "Write a recording as a plain table, or a study as a folder with its results.",
            example: "export --study trial --out trial")
    {
        scope = ScopeOptions.OfAnyPart(this);
        Add(output);
        Add(format);
    }

    protected override async Task<int> RunAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        var (target, path) = (scope.Read(parsed), parsed.GetRequiredValue(output));
        var isFolder = target.Recording is null || parsed.GetValue(format) != "plain";
        if (path.Length == 0 || (isFolder && path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase)))
        {
            throw RefusalException.BadOption(
                "out", "--out must name a folder or, for one recording in the plain format, a .csv file.");
        }

        var summary = new ExportSummary();
        var study = new RemoteStudy(client, target, summary, cancellationToken);
        await using (new ProgressLine(() => $"{summary.Recordings.Count:N0} recordings written"))
        {
            await (parsed.GetValue(format) switch
            {
                "tidy" => new TidyExport(study, TableFormat.Csv, path, summary).WriteAsync(),
                "parquet" => new TidyExport(study, TableFormat.Parquet, path, summary).WriteAsync(),
                "bids" => new BidsExport(study, target.Study, path, summary).WriteAsync(),
                _ when isFolder => new Exporter(study, summary, cancellationToken).WriteFolderAsync(path),
                _ => new Exporter(study, summary, cancellationToken).WriteFileAsync(path),
            });
        }

        Print(parsed, summary, () => Describe(summary, path, isFolder));
        return 0;
    }

    // On standard error, so that --out /dev/stdout gives the table alone.
    private static void Describe(ExportSummary summary, string path, bool isFolder)
    {
        Terminal.Note(isFolder
            ? $"Wrote {path}. Recordings: {summary.Recordings.Count}, results: {summary.ResultCount}."
            : $"Wrote {path}. Samples: {summary.Recordings[0].SampleCount:N0}.");
        Terminal.NoteWarnings(summary.Warnings);
    }
}

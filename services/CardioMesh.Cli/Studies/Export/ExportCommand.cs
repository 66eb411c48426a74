using System.CommandLine;
using CardioMesh.Analyses;
using CardioMesh.Cli.Output;
using CardioMesh.Client;
using CardioMesh.Core;
using CardioMesh.Formats;
using CardioMesh.Formats.Exports;
using CardioMesh.Transfer;
using CardioMesh.Transfer.Export;
using CardioMesh.V1;

namespace CardioMesh.Cli.Studies.Export;

internal sealed class ExportCommand : ClientCommand
{
    private readonly OutputOption output = new(
        "--out", "PATH", "A folder, the .csv file for one recording as a plain table, or the .xlsx file.")
    {
        Required = true,
    };

    private readonly Option<string> format = new Option<string>("--format")
    {
        Description = "plain: a table for each recording. tidy and parquet: long tables with a data dictionary. "
            + "bids: physio files of the regular channels. workbook: the results alone, as one .xlsx file.",
        DefaultValueFactory = _ => "plain",
    }.AcceptOnlyFromAmong("plain", "tidy", "parquet", "bids", "workbook");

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
        if (parsed.GetValue(format) == "workbook")
        {
            return await WriteWorkbookAsync(client, parsed, target, cancellationToken);
        }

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

    private async Task<int> WriteWorkbookAsync(
        CardioMeshClient client, ParseResult parsed, Scope target, CancellationToken cancellationToken)
    {
        var path = output.ReadEndingIn([".xlsx"], parsed)!;
        var sheet = await ResultWorkbook.ReadAsync(client, target, AnalysisCatalog.Default, cancellationToken);
        await AtomicFile.WriteAsync(path, file => Workbook.WriteAsync(file, sheet));
        var summary = new ExportSummary { ResultCount = sheet.Rows.Count - 1 };
        Print(parsed, summary, () => Terminal.Note($"Wrote {path}. Results: {summary.ResultCount}."));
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

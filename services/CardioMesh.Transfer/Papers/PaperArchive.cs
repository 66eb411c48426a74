using System.IO.Compression;
using System.Text;
using CardioMesh.Analyses;
using CardioMesh.Client;
using CardioMesh.Core;
using CardioMesh.Core.Results;
using CardioMesh.Formats.Exports;
using CardioMesh.Reports.Cohorts;
using CardioMesh.Reports.Figures;
using CardioMesh.Reports.Pages;
using CardioMesh.V1;
using Google.Protobuf;
using Grpc.Core;

namespace CardioMesh.Transfer.Papers;

/// <summary>Writes one zip with all that a paper needs. It holds one result's samples at a time.</summary>
public sealed class PaperArchive(CardioMeshClient client, AnalysisCatalog analyses, CancellationToken token)
{
    internal const int Version = 2;
    internal const string ManifestFile = "paper.json", WorkbookFile = "results.xlsx";

    /// <exception cref="RefusalException">An outcome is unknown.</exception>
    public async Task<Paper> GatherAsync(string study, PaperOptions options)
    {
        var known = analyses.All.SelectMany(analysis => analysis.Outcomes).Select(outcome => outcome.Path);
        if (options.Outcomes.Except(known).FirstOrDefault() is { } unknown)
        {
            throw RefusalException.BadOption("outcomes", $"'{unknown}' is no outcome. 'stats fields' lists them.");
        }

        var visits = new VisitService.VisitServiceClient(client.Invoker);
        var grid = await Pages.JoinAsync(page => visits.ListVisitsAsync(
            new() { Parent = study, PageSize = 1000, PageToken = page }, cancellationToken: token));
        var results = await client
            .FindResultsAsync(new() { Parent = study, State = ResultState.Current, View = ResultView.Basic }, token)
            .Where(result => result.Rule.Trigger != Trigger.Live || result.Failure is not null)
            .ToListAsync(token);
        var manifest = new PaperManifest
        {
            Version = Version,
            Software = $"CardioMesh {ReportHtml.Version}",
            Study = await client.Studies.GetStudyAsync(new() { Name = study }, cancellationToken: token),
            Options = options,
            Subjects = { grid.Subjects },
            Results = { ResultFields.Last(results) },
        };
        await foreach (var correction in client.ListCorrectionsAsync(study, token))
        {
            if (correction is { After.Retraction: { Source: "", Retracted: true }, UndoneBy: "" })
            {
                manifest.Retractions[correction.Recording] = correction.Reason;
            }
        }

        return new(manifest, analyses);
    }

    /// <param name="name">What the archive's own instructions call it.</param>
    /// <exception cref="RefusalException">The paper would be empty.</exception>
    public async Task<PaperSummary> WriteAsync(Paper paper, Stream stream, string name)
    {
        if (paper.Methods is [])
        {
            throw RefusalException.BadData(
                "NO_RESULTS", "No result can be used yet. Approve some, or include those that are not approved.");
        }

        var sheets = PaperSheets.Of(paper);
        var summary = SummaryOf(paper, sheets);
        using var zip = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        using var workbook = new MemoryStream();
        await Workbook.WriteAsync(workbook, sheets);
        Add(zip, WorkbookFile, workbook.ToArray());
        Add(zip, ManifestFile, JsonFormatter.Default.Format(paper.Manifest));
        AddFigures(zip, paper);

        List<string> paragraphs = [PaperText.Methods(paper)];
        foreach (var (analysis, results) in paper.Methods)
        {
            foreach (var result in results)
            {
                var methods = await AddResultAsync(zip, analysis, result, summary);
                if (result == results[0] && methods is not "")
                {
                    var recording = Paper.RecordingOf(result);
                    paragraphs.Add($"One fit in full, that of {recording.Subject!.Id} at {recording.Id}: {methods}");
                }
            }
        }

        Add(zip, "methods.txt", string.Join("\n\n", paragraphs) + "\n");
        Add(zip, "README.txt", PaperText.ReadMe(paper, name, summary.Warnings));
        return summary;
    }

    internal static PaperSummary SummaryOf(Paper paper, List<Sheet> sheets) => new()
    {
        ResultCount = paper.Results.Count(),
        LeftOutCount = paper.Omissions.Count,
        NumberCount = PaperSheets.CountNumbers(sheets),
    };

    internal static string DataFileOf(Result result) => $"data/{StemOf(result)}.json";

    // The result's number keeps apart ids that differ only in case, which many file systems would not.
    private static string StemOf(Result result)
    {
        var (recording, id) = ResultName.Parse(result.Name);
        return $"{recording.Subject!.Id}_{recording.Id}_{id}";
    }

    private static void AddFigures(ZipArchive zip, Paper paper)
    {
        var captions = new StringBuilder();
        var answered = paper.Comparisons.FindAll(comparison => comparison.Statistics is not null);

        // A lone sample is worth a figure only where there is nothing to compare it with.
        var compared = answered.FindAll(comparison => comparison.Statistics!.Samples.Count > 1);
        foreach (var (index, (title, statistics, _)) in (compared is [] ? answered : compared).Index())
        {
            var figure = CohortFigure.OfSubjects(statistics!).AtWidth(Figure.OneColumn);
            var name = $"{index + 1:00}-{StudyDesign.IdFrom(title.Replace("₂", "2")).ToLowerInvariant()}";
            var counts = statistics!.Samples.Select(sample => $"{CohortWords.TitleOf(sample)}, n = {sample.Count}");
            captions.AppendLine(null, $"{name}\n{title}. {figure.Description} {string.Join("; ", counts)}.\n");
            foreach (var format in Enum.GetValues<FigureFormat>())
            {
                Add(zip, $"figures/{name}.{$"{format}".ToLowerInvariant()}", figure.ToFile(format));
            }
        }

        Add(zip, "figures/captions.txt", $"{captions}");
    }

    private static void Add(ZipArchive zip, string path, string text) => Add(zip, path, Encoding.UTF8.GetBytes(text));

    private static void Add(ZipArchive zip, string path, byte[] contents)
    {
        using var entry = zip.CreateEntry(path).Open();
        entry.Write(contents);
    }

    /// <returns>The methods paragraph of that one result.</returns>
    private async Task<string> AddResultAsync(
        ZipArchive zip, IAnalysisDefinition analysis, Result abridged, PaperSummary summary)
    {
        var input = await FindInputAsync(abridged, summary);
        if (input is not null)
        {
            Add(zip, DataFileOf(abridged), JsonFormatter.Default.Format(input));
        }

        var result = await client.Results.GetResultAsync(new() { Name = abridged.Name }, cancellationToken: token);
        var report = analysis.Describe(ResultFields.OutcomeOf(result)!, input?.Signals);
        if (report.Figure is { } figure)
        {
            Add(zip, $"fits/{StemOf(result)}.svg", figure.ToSvg());
        }

        return report.Methods;
    }

    private async Task<ResultInput?> FindInputAsync(Result result, PaperSummary summary)
    {
        try
        {
            if (result.Rule.Analysis.Prediction?.Model.Contains('/') != true)
            {
                return await client.Results.GetResultInputAsync(new() { Name = result.Name }, cancellationToken: token);
            }

            summary.Warnings.Add($"{result.Name} needs the study's own model, which the archive lacks.");
        }
        catch (RpcException refused) when (refused.RefusalReason() is "NO_INPUT")
        {
            summary.Warnings.Add($"The archive lacks the samples of one result. {refused.Cause()}");
        }

        return null;
    }
}

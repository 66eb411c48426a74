using System.IO.Compression;
using CardioMesh.Analyses;
using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Results;
using CardioMesh.Formats.Exports;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Transfer.Papers;

/// <summary>Computes an archive's numbers again from its samples, and compares them with its workbook's.</summary>
public sealed class Reproduction(string path, AnalysisCatalog analyses, AnalysisCall call) : IDisposable
{
    private static readonly JsonParser Json = new(JsonParser.Settings.Default.WithIgnoreUnknownFields(true));

    private ZipArchive? zip;

    /// <exception cref="RefusalException">It is not an archive for a paper, or is damaged.</exception>
    public async Task<(Paper Paper, PaperSummary Summary)> RunAsync()
    {
        try
        {
            zip = Directory.Exists(path) ? null : ZipFile.OpenRead(path);
            return await ReproduceAsync();
        }
        catch (Exception damage) when (
            damage is InvalidDataException or InvalidProtocolBufferException or InvalidJsonException)
        {
            throw Bad($"It is damaged, or is not a zip. {damage.Message}");
        }
    }

    public void Dispose() => zip?.Dispose();

    private async Task<(Paper, PaperSummary)> ReproduceAsync()
    {
        var manifest = Parse<PaperManifest>(PaperArchive.ManifestFile) switch
        {
            { Version: > PaperArchive.Version } => throw Bad("A newer release wrote it. Use that release."),
            { Study: not null, Options: not null } whole => whole,
            _ => throw Bad($"It has no usable {PaperArchive.ManifestFile}. Give the zip, or the folder it unpacks to."),
        };
        var redone = new PaperSummary();
        foreach (var (analysis, results) in new Paper(manifest, analyses).Methods)
        {
            foreach (var result in results)
            {
                await RecomputeAsync(analysis, result, redone);
            }
        }

        var paper = new Paper(manifest, analyses);
        var (sheets, printed) = (PaperSheets.Of(paper), ReadWorkbook());
        var summary = PaperArchive.SummaryOf(paper, sheets);
        summary.MergeFrom(redone);
        summary.Differences.Add(sheets.SelectMany(
            sheet => SheetComparison.Differences(sheet, printed.Find(other => other.Name == sheet.Name))));
        if (summary.RecomputedCount < summary.ResultCount)
        {
            var count = summary.ResultCount - summary.RecomputedCount;
            summary.Warnings.Add($"{count:N0} results were not computed again, and were taken as stored.");
        }

        return (paper, summary);
    }

    /// <summary>Replaces the result's numbers. Its warnings stay, since some concern the recording's history.</summary>
    private async Task RecomputeAsync(IAnalysisDefinition analysis, Result result, PaperSummary summary)
    {
        if (Parse<ResultInput>(PaperArchive.DataFileOf(result)) is not { } input)
        {
            return;
        }

        try
        {
            var fresh = input.Analysis?.OptionsCase == analysis.Kind
                ? await analysis.CallAsync(input.Analysis, input.Signals, call)
                : throw Bad("A data file is of another analysis than its result.");
            var (now, then) = (ResultFields.OutcomeOf(fresh)!, ResultFields.OutcomeOf(result)!);
            if (VersionOf(now) != VersionOf(then)
                && $"{analysis.Info.Title} was version {VersionOf(then)}, and is now {VersionOf(now)}." is var change
                && !summary.Warnings.Contains(change))
            {
                summary.Warnings.Add(change);
            }

            var fields = now.Descriptor.Fields.InDeclarationOrder();
            then.CopyFields(now, fields.Where(field => field.Name is not ("warnings" or "quality")));
            summary.RecomputedCount++;
        }
        catch (RefusalException refusal)
        {
            summary.Differences.Add($"{result.Name} now gives no answer. {refusal.Message}");
        }

        static int? VersionOf(IMessage response) =>
            (ResultFields.Field(response, "provenance") as Provenance)?.AlgorithmVersion;
    }

    private List<Sheet> ReadWorkbook()
    {
        var folder = Directory.CreateTempSubdirectory("cardiomesh-paper-");
        try
        {
            var copy = Path.Combine(folder.FullName, PaperArchive.WorkbookFile);
            using (var workbook = Open(PaperArchive.WorkbookFile) ?? throw Bad("It has no workbook."))
            using (var file = File.Create(copy))
            {
                workbook.CopyTo(file);
            }

            return Workbook.Read(copy, call.Limits);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private T? Parse<T>(string name)
        where T : class, IMessage, new()
    {
        using var reader = Open(name) is { } stream ? new StreamReader(stream) : null;
        return reader is null ? null : Json.Parse<T>(reader);
    }

    /// <summary>Null where there is no such file. A zip's entry never gives more bytes than it declares.</summary>
    private Stream? Open(string name) => zip?.GetEntry(name) switch
    {
        { Length: var bytes } when bytes > call.Limits.MaxFileBytes => throw RefusalException.OverLimit(
            $"{name} unpacks to {bytes:N0} bytes", nameof(Limits.MaxFileBytes), call.Limits.MaxFileBytes),
        { } entry => entry.Open(),
        _ => File.Exists(Path.Combine(path, name)) ? File.OpenRead(Path.Combine(path, name)) : null,
    };

    private RefusalException Bad(string why) =>
        RefusalException.BadData("BAD_ARCHIVE", $"{path} cannot be reproduced. {why}");
}

using CardioMesh.Access;
using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Formats;
using CardioMesh.Subjects.Running;
using CardioMesh.Web.Forms;
using CardioMesh.Web.Serving;
using Grpc.Core;

namespace CardioMesh.Web.Uploads;

/// <summary>
/// Reads an upload and has its service analyse it. Nothing is kept: the browser sends the file each time.
/// </summary>
internal sealed class FileAnalyzer(CallInvoker services, Limits limits) : IDisposable
{
    private static readonly TimeSpan Deadline = TimeSpan.FromMinutes(5);

    // A file's samples are held in memory, in the process that also takes the study's data.
    private readonly SemaphoreSlim turns = new(2);

    public async Task<FileOutcome> RunAsync(PageRequest page)
    {
        await turns.WaitAsync(page.Aborted);
        var (outcome, analysis) = (new FileOutcome(""), AnalysisForm.Chosen(page));
        try
        {
            var upload = MainOf(page.Files);
            outcome = new(upload.Path);
            var reading = ReadingForm.Read(page);
            var contents = upload.Read(reading);
            ReadingForm.SaveDevice(page, reading, contents);
            contents = contents with { Arguments = [upload.Path, .. ReadingForm.Flags(page)] };
            outcome = new(upload.Path, FileInspection.Of(upload.Path, contents), contents.Signals);
            if (analysis is null)
            {
                return outcome;
            }

            var options = AnalysisForm.Read(page, analysis);
            AccessPolicy.RequireReadable(page.Caller, options);
            var call = new AnalysisCall(services, limits, new(null, DateTime.UtcNow + Deadline, page.Aborted));
            var report = analysis.Describe(await analysis.AnalyzeAsync(contents, options, call), contents.Signals);
            return outcome with { Report = report.InLabels(analysis) with { Subtitle = upload.Path } };
        }
        catch (Exception failure) when (
            failure is RefusalException or RpcException && !page.Aborted.IsCancellationRequested)
        {
            var cause = AnalysisFailure.Of(failure).Cause.Message;
            return outcome with { Problem = AnalysisForm.VocabularyOf(analysis).Reword(cause) };
        }
        finally
        {
            turns.Release();
        }
    }

    public void Dispose() => turns.Dispose();

    private static UploadedFile MainOf(IReadOnlyList<UploadedFile> files) =>
        FileSet.Among([.. files.Select(file => file.Location)]) is [var only]
            ? files.First(file => file.Location == only.Main)
            : throw RefusalException.BadOption("file", "Choose one file, or the files of one WFDB or Hexoskin record.");
}

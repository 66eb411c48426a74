using System.Security.Cryptography;
using CardioMesh.Analyses;
using CardioMesh.Analyses.Analyze;
using CardioMesh.Client;
using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Signals;
using CardioMesh.Formats;
using CardioMesh.V1;
using Google.Protobuf;
using Grpc.Core;

namespace CardioMesh.Transfer.Import;

/// <summary>
/// Takes a folder's files into a study, for the command and the console alike. It holds one visit's files at a time,
/// and a file that fails does not stop the rest.
/// </summary>
public sealed class Importer
{
    private readonly CardioMeshClient client;
    private readonly AnalysisCall call;
    private readonly Study study;
    private readonly Enrolment enrolment;
    private readonly StoredFiles stored;
    private readonly Dictionary<string, string> pathsBySamples = [];

    private Importer(
        CardioMeshClient client, AnalysisCall call, Study study, Enrolment enrolment, StoredFiles stored) =>
        (this.client, this.call, this.study, this.enrolment, this.stored) = (client, call, study, enrolment, stored);

    /// <summary>Null where subjects and visits are guessed.</summary>
    public PathPattern? Pattern { get; set; }

    /// <summary>The files that have been dealt with so far.</summary>
    public int DoneCount { get; private set; }

    private CancellationToken Token => call.Options.CancellationToken;

    /// <param name="study">In a dry run it may be one that does not exist yet, and so has no time of creation.</param>
    /// <param name="call">Reaches the analyses that recognise protocols.</param>
    public static async Task<Importer> StartAsync(CardioMeshClient client, Study study, AnalysisCall call)
    {
        var token = call.Options.CancellationToken;
        var enrolment = await Enrolment.ReadAsync(client, study, token);
        return new(client, call, study, enrolment, await StoredFiles.ReadAsync(client, study, token));
    }

    /// <param name="root">The name of the folder that holds the files.</param>
    public async Task<ImportSummary> RunAsync(
        string root, IEnumerable<ImportFile> files, ImportChoices choices, bool isDryRun)
    {
        var layout = new ImportLayout(study, enrolment, call.Limits, Pattern);
        var placed = layout.Place(root, files, choices);
        foreach (var visit in placed.GroupBy(file => file.Recording?.ToString() ?? file.Row.Path))
        {
            await ImportAsync([.. visit], isDryRun);
            DoneCount += visit.Count();
        }

        return layout.Summary;
    }

    /// <summary>Of one file or one subject. Any other, such as a server that is away, would fail them all.</summary>
    internal static bool IsOwnFault(Exception failure) =>
        failure is RefusalException or IOException or UnauthorizedAccessException
        || (failure is RpcException { StatusCode: not (StatusCode.Unavailable or StatusCode.Unauthenticated) }
            && failure.RefusalReason() is not null);

    private static void Fail(ImportedFile row, Exception failure) =>
        (row.State, row.Problem) = (ImportState.Failed, failure.Cause().ReplaceLineEndings(" "));

    private async Task ImportAsync(List<PlacedFile> placed, bool isDryRun)
    {
        var (recording, subject) = (placed[0].Recording, placed[0].Subject);
        var visit = new VisitFiles(recording is null ? null : stored.Find($"{recording}"));
        foreach (var file in placed)
        {
            try
            {
                await ReadAsync(file, visit);
            }
            catch (Exception failure) when (IsOwnFault(failure))
            {
                Fail(file.Row, failure);
            }
        }

        if (visit.All is [])
        {
            return;
        }

        await RecognizeAsync(visit);
        var ready = visit.All.Select(file => file.Row).Where(row => row.State == ImportState.Ready);
        if (placed[0].Obstacle is { } obstacle)
        {
            ready.ToList().ForEach(row => Fail(row, obstacle));
        }
        else if (!isDryRun)
        {
            try
            {
                var inFiles = visit.All.Select(file => file.Contents.Signals.Subject);
                await enrolment.SaveAsync(client, subject!, inFiles, Token);
                await new VisitSender(client, call.Limits, Token).SendAsync(recording!, visit.All);
            }
            catch (Exception failure) when (IsOwnFault(failure))
            {
                ready.ToList().ForEach(row => Fail(row, failure));
            }
        }
    }

    private async Task ReadAsync(PlacedFile file, VisitFiles visit)
    {
        Token.ThrowIfCancellationRequested();
        var (row, contents) = (file.Row, file.File.Read());
        row.Channels.Add(contents.Signals.Channels.Select(signal => signal.QualifiedName()));
        row.Warnings.Add(contents.Warnings);
        if (await stored.FindAsync(contents.Signals, $"{file.Recording}", Token) is var (recording, source))
        {
            var name = ResourceName.ParseRecording(recording.Name);
            (row.State, row.Subject, row.Visit, row.Source) =
                (ImportState.AlreadyStored, name.Subject!.Id, name.Id, source.Id);
            (row.Site, row.NewSubject) = (enrolment.Find(row.Subject)?.Site ?? "", false);
            row.Warnings.Clear();
            row.Warnings.Add(recording.Retracted || source.Retracted ? ["It has been retracted."] : []);
            if (name == file.Recording)
            {
                visit.AddStored(row, contents, source);
            }
            else
            {
                row.Warnings.Add("It is stored under this subject and visit, which its path does not suggest.");
            }

            return;
        }

        RequireFirstCopy(row.Path, contents);
        visit.Add(row, contents);
        row.State = ImportState.Ready;
    }

    private void RequireFirstCopy(string path, FileContents contents)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        contents.Signals.Channels.ToList().ForEach(signal => hash.AppendData(signal.ToByteArray()));
        if (Convert.ToHexString(hash.GetHashAndReset()) is var samples && !pathsBySamples.TryAdd(samples, path))
        {
            throw RefusalException.BadData(
                "SAME_SAMPLES", $"It has the same samples as {pathsBySamples[samples]}. Leave one of the two out.");
        }
    }

    private async Task RecognizeAsync(VisitFiles visit)
    {
        try
        {
            var protocol = await AnalyzeDefinition.RecognizeAsync(visit.Joined(call.Limits), call);
            visit.All.ToList().ForEach(file => file.Row.Protocol = protocol);
        }
        catch (Exception failure) when (IsOwnFault(failure))
        {
            // The samples are worth storing all the same.
            visit.All[0].Row.Warnings.Add(failure.Cause().Split('\n')[0]);
        }
    }
}

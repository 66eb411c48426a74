using CardioMesh.Analyses;
using CardioMesh.Client;
using CardioMesh.Core;
using CardioMesh.Transfer.Import;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Transfer.Following;

/// <summary>
/// Keeps a study up to date with a folder, until it is cancelled. The files are its only buffer, so it can wait for the
/// server for as long as they last. A file that fails does not stop the rest.
/// </summary>
public sealed class Follower(
    CardioMeshClient client, FollowOptions options, Action<FollowEvent> report, TimeProvider clock)
{
    private static readonly TimeSpan PlacesLast = TimeSpan.FromMinutes(1);

    private readonly Dictionary<string, FollowedFile> files = [];
    private readonly HashSet<string> reported = [], closed = [];
    private HashSet<string> paths = [];
    private FileSender? sender;
    private long placedAt;
    private string? outage;

    /// <exception cref="RpcException">The key is refused.</exception>
    public async Task RunAsync(CancellationToken token)
    {
        while (true)
        {
            try
            {
                await LookAsync(token);
                Recover();
            }
            catch (Exception failure) when (IsOutage(failure) && !token.IsCancellationRequested)
            {
                var text = $"Nothing can be sent for now, and nothing is lost by that. {failure.Cause()}";
                if (outage is null)
                {
                    report(new() { Problem = true, Text = outage = text });
                }

                sender = null;
            }

            await Task.Delay(options.Interval, clock, token);
        }
    }

    /// <summary>The server is away or failing, or the folder's drive is.</summary>
    private static bool IsOutage(Exception failure) =>
        failure is IOException or RefusalException { Reason: "NO_FOLDER" }
            or RpcException
        {
            StatusCode: not (StatusCode.Unauthenticated or StatusCode.PermissionDenied or StatusCode.InvalidArgument),
        };

    private void Recover()
    {
        if (outage is not null)
        {
            report(new() { Text = "Sending goes on." });
            outage = null;
        }
    }

    private async Task LookAsync(CancellationToken token)
    {
        var present = FolderFiles.In(options.Folder, options.Reading);
        var isWaiting = files.Values.Any(file => file.Sent is null && file.Place.Obstacle is not null);
        if (sender is null || !paths.SetEquals(present.Select(file => file.Path))
            || (isWaiting && clock.GetElapsedTime(placedAt) > PlacesLast))
        {
            await PlaceAsync(present, token);
        }

        var visits = files.Values.ToLookup(file => $"{file.Place.Recording}");
        foreach (var file in files.Values)
        {
            file.Look();
        }

        // The newest first, so that a test under way does not wait for a folder of old ones to be checked.
        foreach (var file in files.Values.Where(file => file.IsDue).OrderByDescending(file => file.Written))
        {
            closed.Remove($"{file.Place.Recording}");
            await AdvanceAsync(file, visits[$"{file.Place.Recording}"]);
        }

        foreach (var visit in visits.Where(visit => !closed.Contains(visit.Key) && visit.All(file => file.IsDone)))
        {
            await CloseAsync(visit.Key, [.. visit], token);
            closed.Add(visit.Key);
        }
    }

    private async Task PlaceAsync(List<ImportFile> present, CancellationToken token)
    {
        var study = await client.EnsureStudyAsync(options.Study, cancellationToken: token);
        var enrolment = await Enrolment.ReadAsync(client, study, token);
        var layout = new ImportLayout(study, enrolment, options.Reading.Limits, options.Pattern);
        var placed = layout.Place(new DirectoryInfo(options.Folder).Name, present, options.Choices);
        var stored = await StoredFiles.ReadAsync(client, study, token);
        sender = new(client, enrolment, stored, options.Reading.Limits, token);
        (paths, placedAt) = ([.. present.Select(file => file.Path)], clock.GetTimestamp());
        files.Keys.Except(placed.Select(place => place.Row.Path)).ToList().ForEach(path => files.Remove(path));
        foreach (var place in placed)
        {
            // A guess can change as subjects are enrolled, but a file that has begun must go on where it is.
            var file = files.GetValueOrDefault(place.Row.Path) ?? (files[place.Row.Path] = new(place, options, clock));
            file.Place = file.Outline is null ? place : file.Place with { File = place.File };
        }

        foreach (var row in layout.Summary.Files.Where(row => !files.ContainsKey(row.Path) && reported.Add(row.Path)))
        {
            var isLeftOut = row.State == ImportState.LeftOut;
            report(new() { Path = row.Path, Problem = !isLeftOut, Text = isLeftOut ? "Left out." : row.Problem });
        }
    }

    private async Task AdvanceAsync(FollowedFile file, IEnumerable<FollowedFile> ofVisit)
    {
        try
        {
            var contents = file.Place.Obstacle is { } obstacle ? throw obstacle : file.ReadSettled();
            if (contents is not null)
            {
                if (await sender!.SendAsync(file, contents, ofVisit) is { } news)
                {
                    Report(file, topic: "sent", news);
                }

                file.Place.Row.Warnings.ToList().ForEach(warning => Report(file, warning, warning));
                contents.Notices.ToList().ForEach(notice => Report(file, notice.Code, notice.Text));
            }

            file.Succeed();
        }
        catch (Exception failure) when (failure is BatchRefusedException || Importer.IsOwnFault(failure))
        {
            Fail(file, failure);
        }
        catch
        {
            // The batch that was on its way may or may not have been stored.
            file.Sent = null;
            throw;
        }
    }

    private void Fail(FollowedFile file, Exception failure)
    {
        var reason = (failure as BatchRefusedException)?.Refusal.Reason ?? failure.RefusalReason() ?? "IO_ERROR";
        var isOfContents = failure is RefusalException && reason is not "SEQUENCE_GAP" && file.Place.Obstacle is null;
        file.Sent = isOfContents ? file.Sent : null;
        file.Fail(mayPass: !isOfContents);

        // A file that is being saved may be anything for a moment, and a lost race mends itself at the next look.
        if (file.Rest >= (reason is FileSender.ChangedReason || !isOfContents ? Rest.Paused : Rest.Steady))
        {
            Report(file, reason, failure.Cause().ReplaceLineEndings(" "), isProblem: true);
        }
    }

    private async Task CloseAsync(string name, List<FollowedFile> visit, CancellationToken token)
    {
        try
        {
            if (visit.Exists(file => file.Sent?.Sequence > 0)
                && await client.Recordings.GetRecordingAsync(new() { Name = name }, cancellationToken: token)
                    is { CloseTime: null } recording)
            {
                var why = await new VisitSender(client, options.Reading.Limits, token)
                    .CloseAsync(recording, visit.Select(file => file.Source));
                var samples = visit.Sum(file => file.Sent?.Count);
                report(new() { Recording = name, Text = why ?? $"Closed {name}, with {samples:N0} samples." });
            }
        }
        catch (Exception failure) when (Importer.IsOwnFault(failure))
        {
            report(new() { Recording = name, Problem = true, Text = $"{name} is not closed. {failure.Cause()}" });
        }
    }

    private void Report(FollowedFile file, string topic, string text, bool isProblem = false)
    {
        if (file.Reported.Add(topic))
        {
            var (path, recording) = (file.Place.Row.Path, $"{file.Place.Recording}");
            report(new() { Path = path, Recording = recording, Problem = isProblem, Text = text });
        }
    }
}

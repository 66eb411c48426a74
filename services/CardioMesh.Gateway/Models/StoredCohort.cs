using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.Storage;
using CardioMesh.Subjects.Reading;
using CardioMesh.V1;

namespace CardioMesh.Gateway.Models;

/// <summary>Reads a study's recordings as the cohort of a training.</summary>
internal sealed class StoredCohort(RecordingStore recordings, SubjectStore subjects, SignalLoader loader, Limits limits)
{
    private const int MaxNamed = 1000;
    private const int PageSize = 500;

    public static void Check(TrainModelRequest request, ResourceName study)
    {
        if (request.Recordings.Count > MaxNamed
            || request.Recordings.Any(name => ResourceName.ParseRecording(name, "recordings").Study != study))
        {
            throw RefusalException.BadOption("recordings", $"Name up to {MaxNamed:N0} recordings, all of {study}.");
        }
    }

    public async Task<List<Vo2Recording>> LoadAsync(
        TrainModelRequest request, ResourceName study, CancellationToken cancellation)
    {
        var names = request.Recordings.Count > 0
            ? [.. request.Recordings.Distinct()]
            : await FindAsync(study, request.RecordingId);
        var (cohort, samples) = (new List<Vo2Recording>(), 0.0);
        foreach (var name in names.Select(name => ResourceName.ParseRecording(name)))
        {
            var stored = await recordings.GetAsync(name);
            if (stored.Recording.Retracted)
            {
                throw RefusalException.Retracted(name);
            }

            var input = new RuleInput(new([], Wanted(stored.Recording, request.Options)), MeasuredOnly: true);
            var signals =
                await loader.LoadAsync(stored, SampleSelection.Of(stored.Recording, input), input, cancellation);
            limits.CheckAnalysisSamples(samples += signals.Channels.Sum(signal => signal.Values.Count));
            signals.Subject = (await subjects.GetAsync(name.Subject!)).Attributes;
            cohort.Add(new Vo2Recording { Subject = $"{name.Subject}".Split('/')[^1], Signals = signals });
        }

        return cohort;
    }

    /// <summary>The named features, and the standard channels but for the pressure waveform, which is large.</summary>
    private static string[] Wanted(Recording recording, Vo2TrainingOptions? options) =>
    [
        .. recording.Sources.SelectMany(source => source.Channels).Select(channel => channel.Name)
            .Where(name => name is not "bp" && StandardChannels.UnitOf(name) is not null),
        .. options is null ? [] : options.Features.Append(options.MngInput),
    ];

    private static bool HasMeasuredVo2(Recording recording) =>
        recording.Sources.Where(source => !source.Retracted).SelectMany(source => source.Channels)
            .Any(channel => channel.Name is "vo2" or "vo2_kg");

    private async Task<List<string>> FindAsync(ResourceName study, string recordingId)
    {
        var names = new List<string>();
        var after = "";
        while (await recordings.ListAsync(study, site: null, after, PageSize) is [.., var last] page)
        {
            after = last.Name;
            names.AddRange(
                from recording in page
                where recording is { CloseTime: not null, Retracted: false } && HasMeasuredVo2(recording)
                where recordingId is "" || recording.Name.EndsWith($"/{recordingId}", StringComparison.Ordinal)
                select recording.Name);
        }

        return names;
    }
}

using CardioMesh.Access;
using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.Storage;
using CardioMesh.Subjects;
using CardioMesh.Subjects.Plans;
using CardioMesh.V1;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;

namespace CardioMesh.Gateway.Resources;

/// <summary>Reads come from the store; changes go through the subject's grain, in line with its batches.</summary>
internal sealed class RecordingGrpcService(
    RecordingStore recordings,
    DueAnalysisStore dueAnalyses,
    SubjectGrains grains,
    AnalysisRegistry analyses,
    ResourceLookup lookup,
    AuditLog audit,
    TimeProvider clock) : RecordingService.RecordingServiceBase
{
    private const string EverySubject = "/subjects/-";

    [Requires(Right.Write)]
    public override async Task<Recording> CreateRecording(CreateRecordingRequest request, ServerCallContext context)
    {
        var subject = ResourceName.ParseSubject(request.Parent, "parent");
        var recording = new Recording
        {
            Name = subject.Child(request.RecordingId, "recording_id").ToString(),
            StartTime = RequestFields.Moment(request.Recording?.StartTime, "start_time"),
            Plan = request.Recording?.Plan,
            CreateTime = clock.GetUtcNow().ToTimestamp(),
        };
        analyses.Check(recording.Plan, subject.Study);
        await lookup.RequireAsync(subject);
        return await recordings.CreateAsync(recording, RequestFields.RequestId(request.RequestId));
    }

    [Requires(Right.Read)]
    public override async Task<Recording> GetRecording(GetRecordingRequest request, ServerCallContext context)
    {
        // Counted second: a caller who sees the recording closed and nothing pending has every result.
        var name = ResourceName.ParseRecording(request.Name);
        var recording = (await recordings.GetAsync(name)).Recording;
        recording.PendingAnalyses = await dueAnalyses.CountAsync(name);
        return recording;
    }

    [Requires(Right.Read)]
    public override async Task<ListRecordingsResponse> ListRecordings(
        ListRecordingsRequest request, ServerCallContext context)
    {
        var parent = request.Parent.EndsWith(EverySubject, StringComparison.Ordinal)
            ? ResourceName.ParseStudy(request.Parent[..^EverySubject.Length], "parent")
            : ResourceName.ParseSubject(request.Parent, "parent");
        await lookup.RequireAsync(parent);
        var (items, next) = await Paging.ByNameAsync(
            request.PageSize,
            request.PageToken,
            (after, count) => recordings.ListAsync(parent, context.Caller().Site, after, count),
            recording => recording.Name);
        return new ListRecordingsResponse { Recordings = { items }, NextPageToken = next };
    }

    [Requires(Right.Write)]
    public override Task<Recording> SetRecordingRule(SetRecordingRuleRequest request, ServerCallContext context)
    {
        var (name, rule) = (ResourceName.ParseRecording(request.Name), request.Rule ?? new Rule());
        analyses.Check(rule, name.Study);
        return grains.CallAsync(name, grain => grain.SetRuleAsync(request.Name, rule));
    }

    [Requires(Right.Write)]
    public override Task<Recording> SetClockOffset(SetClockOffsetRequest request, ServerCallContext context)
    {
        var source = ResourceName.CheckId(request.Source, "source");
        if (!SignalValidation.IsPlausibleTime(request.ClockOffset))
        {
            throw RefusalException.BadOption(
                "clock_offset",
                $"The clock offset is {request.ClockOffset}. Give seconds within ±{SignalValidation.MaxSeconds:N0}.");
        }

        return grains.CallAsync(
            ResourceName.ParseRecording(request.Name),
            grain => grain.SetClockOffsetAsync(request.Name, source, request.ClockOffset));
    }

    [Requires(Right.Write)]
    public override Task<Recording> CloseRecording(CloseRecordingRequest request, ServerCallContext context) =>
        grains.CallAsync(ResourceName.ParseRecording(request.Name), grain => grain.CloseAsync(request.Name));

    [Requires(Right.Read)]
    public override async Task ReadBatches(
        ReadBatchesRequest request, IServerStreamWriter<ReadBatchesResponse> responseStream, ServerCallContext context)
    {
        if (request.AfterSequence is < 0 or long.MaxValue || (request.AfterSequence > 0 && request.Source.Length == 0))
        {
            throw RefusalException.BadOption(
                "after_sequence", "after_sequence needs a source, and a sequence number of it.");
        }

        var stored = await recordings.GetAsync(ResourceName.ParseRecording(request.Name));
        await audit.AddAsync(context.Caller().Id, AuditLog.Export, request.Name);
        foreach (var source in stored.Recording.Sources.Where(
            source => request.Source.Length == 0 || source.Id == request.Source))
        {
            await foreach (var batch in recordings.ReadBatchesAsync(
                stored, source.Id, request.AfterSequence + 1, source.LastSequence, context.CancellationToken))
            {
                await responseStream.WriteAsync(new ReadBatchesResponse { Batch = batch }, context.CancellationToken);
            }
        }
    }
}

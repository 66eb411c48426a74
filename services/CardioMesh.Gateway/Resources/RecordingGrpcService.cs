using CardioMesh.Access;
using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Gateway.Corrections;
using CardioMesh.Storage;
using CardioMesh.Storage.Schedules;
using CardioMesh.Subjects;
using CardioMesh.Subjects.Plans;
using CardioMesh.Subjects.Recordings;
using CardioMesh.V1;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;

namespace CardioMesh.Gateway.Resources;

/// <summary>Reads come from the store; changes go through the subject's grain, in line with its batches.</summary>
internal sealed class RecordingGrpcService(
    StudyStore studies,
    SubjectStore subjects,
    RecordingStore recordings,
    DueAnalysisStore dueAnalyses,
    SubjectGrains grains,
    AnalysisRegistry analyses,
    ResourceLookup lookup,
    AuditLog audit,
    TimeProvider clock) : RecordingService.RecordingServiceBase
{
    private const string EverySubject = "/subjects/-";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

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
        if ((await subjects.GetAsync(subject)).Withdrawn)
        {
            throw RefusalException.Withdrawn(subject);
        }

        var rules = recording.Plan?.Rules ?? [];
        await RequireUnlockedAsync(subject.Study, rules, context.Caller());
        var act = new AuditedAct(context.Caller().Id, AuditLog.ChangePlan, new Plan().DescribeChangeTo(recording.Plan));
        return await recordings.CreateAsync(
            recording, RequestFields.RequestId(request.RequestId), rules.Count > 0 ? act : null);
    }

    [Requires(Right.Read)]
    public override async Task<Recording> GetRecording(GetRecordingRequest request, ServerCallContext context)
    {
        // Counted second: a caller who sees the recording closed and nothing pending has every result.
        var name = ResourceName.ParseRecording(request.Name);
        var recording = (await recordings.GetAsync(name)).Recording;
        recording.PendingAnalyses = await dueAnalyses.CountAsync(name) + (await IsBehindPlanAsync(recording) ? 1 : 0);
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
    public override async Task<Recording> SetRecordingRule(SetRecordingRuleRequest request, ServerCallContext context)
    {
        var (name, rule) = (ResourceName.ParseRecording(request.Name), request.Rule ?? new Rule());
        analyses.Check(rule, name.Study);
        await RequireUnlockedAsync(name.Study, [rule], context.Caller());
        return await grains.CallAsync(name, grain => grain.SetRuleAsync(request.Name, rule, context.Caller().Id));
    }

    [Requires(Right.Write)]
    public override Task<Recording> RemoveRecordingRule(RemoveRecordingRuleRequest request, ServerCallContext context)
    {
        var (name, id) = (ResourceName.ParseRecording(request.Name), ResourceName.CheckId(request.RuleId, "rule_id"));
        return grains.CallAsync(name, grain => grain.RemoveRuleAsync(request.Name, id, context.Caller().Id));
    }

    [Requires(Right.Write)]
    public override Task<Recording> ApplyStudyPlan(ApplyStudyPlanRequest request, ServerCallContext context) =>
        grains.CallAsync(
            ResourceName.ParseRecording(request.Name),
            grain => grain.ApplyPlanAsync(request.Name, context.Caller().Id));

    [Requires(Right.Write)]
    public override async Task<Recording> FinishAnalyses(FinishAnalysesRequest request, ServerCallContext context)
    {
        var name = ResourceName.ParseRecording(request.Name);
        var (stored, token) = (await recordings.GetAsync(name), context.CancellationToken);
        await dueAnalyses.HurryAsync(name);
        await grains.CallAsync(name, grain => grain.ResumeAnalysesAsync(request.Name, stored.Site, live: false));
        stored.Recording.PendingAnalyses = await dueAnalyses.WaitUntilDoneAsync(name, Patience, token);
        return stored.Recording;
    }

    [Requires(Right.Write)]
    public override async Task<Recording> SetClockOffset(SetClockOffsetRequest request, ServerCallContext context)
    {
        var name = ResourceName.ParseRecording(request.Name);
        var offset =
            new ClockOffset { Source = request.Source, Segment = request.Segment, Seconds = request.ClockOffset };
        var draft = CorrectionDrafts.By(context.Caller(), request.Reason, new() { ClockOffset = offset });
        await grains.CallAsync(name, grain => grain.CorrectAsync(request.Name, draft, requestId: ""));
        return (await recordings.GetAsync(name)).Recording;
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
                var sent = request.AddSegmentOffsets ? batch.WithSegmentOffsets(source.SegmentOffsets) : batch;
                await responseStream.WriteAsync(new ReadBatchesResponse { Batch = sent }, context.CancellationToken);
            }
        }
    }

    /// <summary>An open recording hears of a new plan a moment later, and may then be owed more.</summary>
    private async Task<bool> IsBehindPlanAsync(Recording recording) =>
        recording is { CloseTime: null, PlanEtag: not "" }
        && recording.PlanEtag != (await studies.GetAsync(ResourceName.ParseRecording(recording.Name).Study)).PlanEtag;

    private async Task RequireUnlockedAsync(ResourceName study, IEnumerable<Rule> rules, Caller caller)
    {
        if (caller.Role != Role.Administrator
            && await studies.GetAsync(study) is { PlanLocked: true, Plan: var plan }
            && rules.FirstOrDefault(rule => AnalysisRegistry.Replaces(rule, plan)) is { } replacing)
        {
            throw RefusalException.Conflict(
                "PLAN_LOCKED",
                $"The study's plan is locked, so a site cannot replace its rule '{replacing.Id}'. "
                + "Give this rule another id, or set the recording's onsets by a correction.");
        }
    }
}

using CardioMesh.Access;
using CardioMesh.Core;
using CardioMesh.Gateway.Corrections;
using CardioMesh.Storage;
using CardioMesh.Subjects;
using CardioMesh.V1;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;

namespace CardioMesh.Gateway.Resources;

internal sealed class SubjectGrpcService(
    SubjectStore subjects,
    SubjectEraser eraser,
    SubjectGrains grains,
    AccessPolicy access,
    ResourceLookup lookup,
    TimeProvider clock) : SubjectService.SubjectServiceBase
{
    private static readonly string[] Changeable =
    [
        "attributes",
        .. SubjectAttributes.Descriptor.Fields.InDeclarationOrder().Select(field => $"attributes.{field.Name}"),
    ];

    [Requires(Right.Write)]
    public override async Task<Subject> CreateSubject(CreateSubjectRequest request, ServerCallContext context)
    {
        var study = ResourceName.ParseStudy(request.Parent, "parent");
        var name = study.Child(request.SubjectId, "subject_id");
        var site = request.Subject?.Site is { Length: > 0 } given ? ResourceName.CheckId(given, "site") : null;
        await access.RequireEnrolmentAsync(context.Caller(), name, site);
        var subject = new Subject
        {
            Name = name.ToString(),
            Site = site ?? context.Caller().Site ?? "",
            Attributes = request.Subject?.Attributes,
            CreateTime = clock.GetUtcNow().ToTimestamp(),
        };
        RequestFields.CheckAttributes(subject.Attributes);
        await lookup.RequireAsync(study);
        return await subjects.CreateAsync(subject, RequestFields.RequestId(request.RequestId));
    }

    [Requires(Right.Read)]
    public override Task<Subject> GetSubject(GetSubjectRequest request, ServerCallContext context) =>
        subjects.GetAsync(ResourceName.ParseSubject(request.Name));

    [Requires(Right.Read)]
    public override async Task<ListSubjectsResponse> ListSubjects(
        ListSubjectsRequest request, ServerCallContext context)
    {
        var study = ResourceName.ParseStudy(request.Parent, "parent");
        await lookup.RequireAsync(study);
        var (items, next) = await Paging.ByNameAsync(
            request.PageSize,
            request.PageToken,
            (after, count) => subjects.ListAsync(study, context.Caller().Site, after, count),
            subject => subject.Name);
        return new ListSubjectsResponse { Subjects = { items }, NextPageToken = next };
    }

    [Requires(Right.Write)]
    public override Task<Subject> UpdateSubject(UpdateSubjectRequest request, ServerCallContext context)
    {
        var update = request.Subject ?? new Subject();
        var draft = CorrectionDrafts.By(context.Caller(), request.Reason);
        return subjects.CorrectAsync(ResourceName.ParseSubject(update.Name, "subject.name"), Change, new(draft));

        void Change(Subject subject)
        {
            var before = subject.Attributes?.Clone();
            if (request.UpdateMask is { Paths.Count: > 0 } mask)
            {
                UpdateMask.Apply(mask, update, subject, Changeable);
            }
            else
            {
                subject.MergeFrom(new Subject { Attributes = update.Attributes });
            }

            RequestFields.CheckAttributes(subject.Attributes);

            // No attributes and empty ones are the same, and going from one to the other corrects nothing.
            subject.Attributes =
                (subject.Attributes ?? new()).IsSameAs(before ?? new SubjectAttributes()) ? before : subject.Attributes;
        }
    }

    [Requires(Right.Administer)]
    public override async Task<EraseSubjectResponse> EraseSubject(
        EraseSubjectRequest request, ServerCallContext context)
    {
        var name = ResourceName.ParseSubject(request.Name);
        await eraser.EraseAsync(name, context.Caller().Id);
        await grains.CallAsync(name, grain => grain.ForgetAsync());
        return new EraseSubjectResponse();
    }
}

using CardioMesh.Core;
using CardioMesh.Storage;
using CardioMesh.V1;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;

namespace CardioMesh.Gateway.Resources;

internal sealed class SubjectGrpcService(SubjectStore subjects, ResourceLookup lookup, TimeProvider clock)
    : SubjectService.SubjectServiceBase
{
    private static readonly string[] Changeable =
        ["attributes", .. SubjectAttributes.Descriptor.Fields.InDeclarationOrder().Select(field => $"attributes.{field.Name}")];

    public override async Task<Subject> CreateSubject(CreateSubjectRequest request, ServerCallContext context)
    {
        var study = ResourceName.ParseStudy(request.Parent, "parent");
        var subject = new Subject
        {
            Name = study.Child(request.SubjectId, "subject_id").ToString(),
            Site = request.Subject?.Site is { Length: > 0 } site ? ResourceName.CheckId(site, "site") : "",
            Attributes = request.Subject?.Attributes,
            CreateTime = clock.GetUtcNow().ToTimestamp(),
        };
        RequestFields.CheckAttributes(subject.Attributes);
        await lookup.RequireAsync(study);
        return await subjects.CreateAsync(subject, RequestFields.RequestId(request.RequestId));
    }

    public override Task<Subject> GetSubject(GetSubjectRequest request, ServerCallContext context) =>
        subjects.GetAsync(ResourceName.ParseSubject(request.Name));

    public override async Task<ListSubjectsResponse> ListSubjects(ListSubjectsRequest request, ServerCallContext context)
    {
        var study = ResourceName.ParseStudy(request.Parent, "parent");
        await lookup.RequireAsync(study);
        var (items, next) = await Paging.ByNameAsync(
            request.PageSize, request.PageToken, (after, count) => subjects.ListAsync(study, after, count), subject => subject.Name);
        return new ListSubjectsResponse { Subjects = { items }, NextPageToken = next };
    }

    public override Task<Subject> UpdateSubject(UpdateSubjectRequest request, ServerCallContext context)
    {
        var update = request.Subject ?? new Subject();
        return subjects.UpdateAsync(ResourceName.ParseSubject(update.Name, "subject.name"), subject =>
        {
            if (request.UpdateMask is { Paths.Count: > 0 } mask)
            {
                UpdateMask.Apply(mask, update, subject, Changeable);
            }
            else
            {
                subject.MergeFrom(new Subject { Attributes = update.Attributes });
            }

            RequestFields.CheckAttributes(subject.Attributes);
        });
    }
}

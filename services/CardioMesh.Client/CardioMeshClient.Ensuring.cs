using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Client;

public sealed partial class CardioMeshClient
{
    /// <summary>Returns the study, creating it if it is missing.</summary>
    /// <param name="initial">Its title and plan, used only if it is created.</param>
    public Task<Study> EnsureStudyAsync(
        string studyId, Study? initial = null, CancellationToken cancellationToken = default) =>
        EnsureAsync(
            () => Studies.GetStudyAsync(new() { Name = $"studies/{studyId}" }, cancellationToken: cancellationToken),
            () => Studies.CreateStudyAsync(
                new() { StudyId = studyId, Study = initial }, cancellationToken: cancellationToken));

    /// <summary>Returns the subject, creating it if it is missing.</summary>
    /// <param name="study">The study's name, such as <c>studies/trial</c>.</param>
    /// <param name="initial">Its site and attributes, used only if it is created.</param>
    public Task<Subject> EnsureSubjectAsync(
        string study, string subjectId, Subject? initial = null, CancellationToken cancellationToken = default) =>
        EnsureAsync(
            () => Subjects.GetSubjectAsync(
                new() { Name = $"{study}/subjects/{subjectId}" }, cancellationToken: cancellationToken),
            () => Subjects.CreateSubjectAsync(
                new() { Parent = study, SubjectId = subjectId, Subject = initial },
                cancellationToken: cancellationToken));

    /// <summary>Returns the recording, creating it if it is missing.</summary>
    /// <param name="subject">The subject's name, such as <c>studies/trial/subjects/p1</c>.</param>
    /// <param name="initial">Its start time and plan, used only if it is created.</param>
    public Task<Recording> EnsureRecordingAsync(
        string subject, string recordingId, Recording? initial = null, CancellationToken cancellationToken = default) =>
        EnsureAsync(
            () => Recordings.GetRecordingAsync(
                new() { Name = $"{subject}/recordings/{recordingId}" }, cancellationToken: cancellationToken),
            () => Recordings.CreateRecordingAsync(
                new() { Parent = subject, RecordingId = recordingId, Recording = initial },
                cancellationToken: cancellationToken));

    // Looks first, because a caller may be allowed to use what it is not allowed to create. A site is not
    // told whether a subject that it cannot see exists, so a denial may also mean that it is missing.
    private static async Task<T> EnsureAsync<T>(Func<AsyncUnaryCall<T>> get, Func<AsyncUnaryCall<T>> create)
    {
        try
        {
            return await get().ConfigureAwait(false);
        }
        catch (RpcException missing) when (missing.StatusCode is StatusCode.NotFound or StatusCode.PermissionDenied)
        {
            try
            {
                return await create().ConfigureAwait(false);
            }
            catch (RpcException raced) when (raced.StatusCode == StatusCode.AlreadyExists)
            {
                return await get().ConfigureAwait(false);
            }
        }
    }
}

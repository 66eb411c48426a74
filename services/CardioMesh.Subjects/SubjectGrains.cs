using CardioMesh.Core;
using Grpc.Core;
using Orleans.Metadata;
using Orleans.Runtime.Messaging;

namespace CardioMesh.Subjects;

/// <summary>
/// Reaches subjects' grains. A grain that is moving between silos is UNAVAILABLE, so its caller tries again.
/// </summary>
public sealed class SubjectGrains(IGrainFactory grains, GrainInterfaceTypeResolver interfaces)
{
    // Resolved once, because asking for a grain by its interface reads attributes at every call.
    private readonly GrainType type = GrainType.Create(SubjectGrain.TypeName);
    private readonly GrainInterfaceType interfaceType = interfaces.GetGrainInterfaceType(typeof(ISubjectGrain));

    /// <param name="name">A subject, or one of its recordings.</param>
    public async Task<T> CallAsync<T>(ResourceName name, Func<ISubjectGrain, Task<T>> call)
    {
        var subject = name.Subject!.ToString();
        try
        {
            return await call((ISubjectGrain)grains.GetGrain(GrainId.Create(type, subject), interfaceType));
        }
        catch (Exception failure) when (IsTransient(failure))
        {
            throw new RefusalException(
                StatusCode.Unavailable, "SUBJECT_UNAVAILABLE", "The subject's server cannot be reached. Try again.");
        }
    }

    public Task CallAsync(ResourceName name, Func<ISubjectGrain, Task> call) =>
        CallAsync(name, async grain =>
        {
            await call(grain);
            return true;
        });

    internal static bool IsTransient(Exception failure) =>
        failure is OrleansException or ConnectionFailedException or TimeoutException or OperationCanceledException;
}

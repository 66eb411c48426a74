using System.Security.Cryptography;
using System.Text;
using CardioMesh.Core;
using Grpc.Core;

namespace CardioMesh.Subjects.Clustering;

/// <summary>
/// Lets only holders of the cluster's key call a subject's grain, so a silo's port is no way round the gateway.
/// </summary>
internal sealed class ClusterKeyFilter(string key) : IOutgoingGrainCallFilter, IIncomingGrainCallFilter
{
    private const string ContextKey = "cm-key";

    private readonly byte[] proof = SHA256.HashData(Encoding.UTF8.GetBytes(key));

    public Task Invoke(IOutgoingGrainCallContext context)
    {
        RequestContext.Set(ContextKey, proof);
        return context.Invoke();
    }

    public Task Invoke(IIncomingGrainCallContext context) =>
        context.Grain is not ISubjectGrain
        || (RequestContext.Get(ContextKey) is byte[] given && CryptographicOperations.FixedTimeEquals(given, proof))
            ? context.Invoke()
            : throw new RefusalException(
                StatusCode.Unavailable,
                "CLUSTER_KEY_DIFFERS",
                "A silo turned this gateway away. Give every role the same CARDIOMESH_Access__ClusterKey.");
}

using System.Security.Cryptography;
using System.Text;
using CardioMesh.Access;
using CardioMesh.Gateway.Resources;
using CardioMesh.Storage;
using CardioMesh.V1;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;

namespace CardioMesh.Gateway.Operations;

/// <summary>Stores a new operation, for whichever gateway's <see cref="OperationWorker"/> is free.</summary>
public sealed class OperationStarter(OperationStore store, TimeProvider clock)
{
    public const string Collection = "operations/";

    /// <param name="requestId">Where not empty, a repeat with the same id returns the same operation.</param>
    public Task<Operation> StartAsync(string kind, IMessage request, string requestId, Caller caller)
    {
        var seed = RequestFields.RequestId(requestId) is "" ? Guid.NewGuid().ToString() : requestId;
        var id = Convert.ToHexStringLower(
            SHA256.HashData(Encoding.UTF8.GetBytes($"{caller.Id}\n{kind}\n{seed}")), 0, 12);
        var operation = new Operation
        {
            Name = Collection + id,
            Kind = kind,
            CreateTime = clock.GetUtcNow().ToTimestamp(),
        };
        return store.AddAsync(operation, request, caller.Id);
    }
}

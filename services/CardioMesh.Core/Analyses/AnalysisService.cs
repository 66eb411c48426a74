using System.Reflection;
using Google.Protobuf.Reflection;
using Grpc.Core;

namespace CardioMesh.Core.Analyses;

/// <summary>A stateless gRPC service, as a host needs to know it.</summary>
/// <param name="Role">Its short name, such as <c>kinetics</c>.</param>
/// <param name="Implementation">
/// The class that serves it. The host supplies <see cref="Limits"/> to its constructor.
/// </param>
/// <param name="Version">The algorithm's version, which keeps an older release's cached answers out.</param>
/// <param name="CachedMethods">The unary methods whose answer depends on the request alone.</param>
public sealed record AnalysisService(string Role, Type Implementation, int Version, params string[] CachedMethods)
{
    public ServiceDescriptor Descriptor => field ??= (ServiceDescriptor)Implementation
        .GetCustomAttribute<BindServiceMethodAttribute>()!.BindType.GetProperty(nameof(Descriptor))!.GetValue(null)!;
}

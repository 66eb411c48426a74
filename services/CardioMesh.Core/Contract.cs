using CardioMesh.V1;
using Google.Protobuf.Reflection;

namespace CardioMesh.Core;

/// <summary>The API as a whole.</summary>
public static class Contract
{
    /// <summary>The response header that names a JSON request's unknown fields and query parameters.</summary>
    public const string WarningHeader = "cardiomesh-warning";

    /// <summary>Every proto file, for printing an <c>Any</c> and for going through every RPC.</summary>
    public static IReadOnlyList<FileDescriptor> Files { get; } =
    [
        .. typeof(Signal).Assembly.GetExportedTypes()
            .Select(type => type.GetProperty("Descriptor"))
            .Where(property => property?.PropertyType == typeof(FileDescriptor))
            .Select(property => (FileDescriptor)property!.GetValue(null)!),
    ];
}

using CardioMesh.Core;
using Grpc.Core;

namespace CardioMesh.Subjects.Serialization;

/// <summary>
/// Carries a refusal that a grain throws to a caller in another process with its code and reason whole.
/// </summary>
[RegisterConverter]
internal sealed class RefusalConverter : IConverter<RefusalException, RefusalSurrogate>
{
    public RefusalException ConvertFromSurrogate(in RefusalSurrogate surrogate) =>
        new((StatusCode)surrogate.Code, surrogate.Reason, surrogate.Message);

    public RefusalSurrogate ConvertToSurrogate(in RefusalException value) =>
        new((int)value.Code, value.Reason, value.Message);
}

[GenerateSerializer]
[Alias("refusal")]
internal readonly record struct RefusalSurrogate(int Code, string Reason, string Message);

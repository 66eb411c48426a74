using System.Collections;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Reports;

/// <summary>What every analysis's response has in common, found by the conventions of the protos.</summary>
public static class ResponseFields
{
    /// <summary>
    /// The response, live summary or failure that a result holds. Null for a kind newer than this code.
    /// </summary>
    public static IMessage? OutcomeOf(Result result) =>
        Result.Descriptor.FindFieldByNumber((int)result.OutcomeCase)?.Accessor.GetValue(result) as IMessage;

    public static IReadOnlyList<string> Warnings(IMessage? response) =>
        [.. Field(response, "warnings") as IEnumerable<string> ?? []];

    /// <summary>Each estimate under its path in the JSON, such as <c>phases[0].tau</c>.</summary>
    public static IEnumerable<(string Path, Estimate Estimate)> Estimates(IMessage? response) =>
        EstimatesIn(response, "");

    internal static object? Field(IMessage? response, string name) =>
        response?.Descriptor.FindFieldByName(name)?.Accessor.GetValue(response);

    private static IEnumerable<(string, Estimate)> EstimatesIn(object? value, string path) => value switch
    {
        Estimate estimate => [(path, estimate)],
        IMessage message => message.Descriptor.Fields.InDeclarationOrder().SelectMany(field =>
            EstimatesIn(field.Accessor.GetValue(message), $"{path}.{field.JsonName}".TrimStart('.'))),
        IList list => list.OfType<IMessage>().SelectMany((item, index) => EstimatesIn(item, $"{path}[{index}]")),
        _ => [],
    };
}

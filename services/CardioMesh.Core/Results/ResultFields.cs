using System.Collections;
using CardioMesh.V1;
using Google.Protobuf;
using Google.Protobuf.Collections;

namespace CardioMesh.Core.Results;

/// <summary>
/// Finds what a result holds by reflection, so that a new analysis needs no code for statistics or export.
/// </summary>
public static class ResultFields
{
    /// <summary>A longer list is a curve or a log, and not a set of findings.</summary>
    private const int MaxListed = 12;

    private static readonly string[] NotFindings = ["options", "provenance", "warnings", "notices"];

    /// <summary>The name of the rule's analysis, such as <c>kinetics</c>.</summary>
    public static string AnalysisOf(Rule? rule) =>
        Analysis.Descriptor.FindFieldByNumber((int)(rule?.Analysis?.OptionsCase ?? 0))?.Name ?? "unknown";

    /// <summary>The response, live summary or failure. Null for a kind newer than this code.</summary>
    public static IMessage? OutcomeOf(Result result) =>
        Result.Descriptor.FindFieldByNumber((int)result.OutcomeCase)?.Accessor.GetValue(result) as IMessage;

    /// <summary>
    /// Of one rule's results on one recording, the one that ranks highest has seen the most, and stands.
    /// </summary>
    public static double RankOf(Result result) => result.HasTriggerTime ? result.TriggerTime : double.PositiveInfinity;

    /// <summary>Each rule's result of the highest rank on each recording.</summary>
    public static IEnumerable<Result> Last(IEnumerable<Result> results) =>
        results.GroupBy(result => (ResultName.Parse(result.Name).Recording, result.Rule.Id))
            .Select(firings => firings.MaxBy(RankOf)!);

    /// <summary>
    /// Every estimate, and every number and text outside a long list, under its <see cref="ResultPath"/>.
    /// </summary>
    public static IEnumerable<(CohortValue Value, Estimate? Estimate)> Of(Result result) =>
        result.OutcomeCase is not (Result.OutcomeOneofCase.Failure or Result.OutcomeOneofCase.Live)
        && Result.Descriptor.FindFieldByNumber((int)result.OutcomeCase) is { } outcome
            ? Within(outcome.Accessor.GetValue(result), outcome.JsonName)
            : [];

    /// <summary>Each estimate under its path in the response's JSON, such as <c>phases[0].tau</c>.</summary>
    public static IEnumerable<(string Path, Estimate Estimate)> Estimates(IMessage? response) =>
        from field in Within(response, "")
        where field.Estimate is not null
        select (field.Value.Field.TrimStart('.'), field.Estimate);

    public static IReadOnlyList<string> WarningsOf(Result result) => Warnings(OutcomeOf(result));

    /// <summary>Notes do not count.</summary>
    public static int WarningCountOf(Result result) => Notices.Of(OutcomeOf(result)).WithoutNotes().Count();

    /// <summary>The response's own list, so that what is added stays with it.</summary>
    public static RepeatedField<string> Warnings(IMessage? response) =>
        Field(response, "warnings") as RepeatedField<string> ?? [];

    public static object? Field(IMessage? response, string name) =>
        response?.Descriptor.FindFieldByName(name)?.Accessor.GetValue(response);

    /// <summary>Whether the field lies outside every list's first few items.</summary>
    public static bool IsFarInList(string path) =>
        path.Split('[').Skip(1).Any(
            rest => int.TryParse(rest.AsSpan(0, rest.IndexOf(']')), out var at) && at >= MaxListed);

    private static IEnumerable<(CohortValue Value, Estimate? Estimate)> Within(object? value, string path) =>
        value switch
        {
            _ when ResultPath.ToValue(path, value) is { } found => [(found, value as Estimate)],
            Signal or Marker => [],
            IMessage message => message.Descriptor.Fields.InDeclarationOrder()
                .Where(field => !NotFindings.Contains(field.Name))
                .SelectMany(field => Within(ResultPath.ValueOf(field, message), $"{path}.{field.JsonName}")),
            IList list => list.OfType<IMessage>()
                .SelectMany((item, index) => Within(item, $"{path}[{index}]"))
                .Where(item => list.Count <= MaxListed || item.Estimate is not null),
            _ => [],
        };
}

using System.Security.Cryptography;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Core.Analyses;

/// <summary>Reads and edits plans, whether a study's or a recording's own.</summary>
public static class PlanExtensions
{
    /// <summary>It follows from the contents, and is never empty.</summary>
    public static string Etag(this Plan? plan) =>
        Convert.ToHexStringLower(SHA256.HashData((plan ?? new()).ToByteArray()), 0, 12);

    /// <summary>The options of whichever analysis it is. Null for none.</summary>
    public static IMessage? Options(this Analysis? analysis) =>
        analysis is null ? null : (IMessage?)Analysis.Descriptor.Oneofs[0].Accessor
            .GetCaseFieldDescriptor(analysis)?.Accessor.GetValue(analysis);

    /// <summary>The options without those that a recording sets, or a trigger as it fires.</summary>
    public static Analysis MethodOf(this IPlannedAnalysis analysis, Rule rule)
    {
        var method = rule.Analysis.Clone();
        var options = method.Options()!;
        foreach (var name in analysis.RecordingOptions.Concat(["exclude", "until"]))
        {
            options.Descriptor.FindFieldByName(name)?.Accessor.Clear(options);
        }

        return method;
    }

    /// <summary>The rules of a study's plan that apply to one visit.</summary>
    public static Plan For(this Plan? plan, string visit) =>
        new() { Rules = { plan?.Rules.Where(rule => rule.Visits is [] || rule.Visits.Contains(visit)) ?? [] } };

    public static Rule? Find(this Plan? plan, string id) => plan?.Rules.FirstOrDefault(rule => rule.Id == id);

    /// <summary>A copy in which the rule takes the place of the one with its id, or comes last.</summary>
    public static Plan With(this Plan? plan, Rule rule) => plan.Find(rule.Id) is null
        ? new() { Rules = { plan?.Rules ?? [], rule } }
        : new() { Rules = { plan!.Rules.Select(other => other.Id == rule.Id ? rule : other) } };

    /// <param name="owner">The name of the study or the recording.</param>
    /// <exception cref="RefusalException">NOT_FOUND.</exception>
    public static Plan Without(this Plan? plan, string id, string owner) => plan.Find(id) is null
        ? throw new RefusalException(
            Grpc.Core.StatusCode.NotFound, "NOT_FOUND", $"{owner} has no rule '{id}'. 'plan list' shows the ids.")
        : new() { Rules = { plan!.Rules.Where(rule => rule.Id != id) } };

    /// <summary>Such as "added fit, removed old", for the audit log. Empty where no rule differs.</summary>
    public static string DescribeChangeTo(this Plan? before, Plan? after) => string.Join(
        ", ",
        from id in (after?.Rules ?? []).Concat(before?.Rules ?? []).Select(rule => rule.Id).Distinct()
        where !before.Find(id).IsSameAs(after.Find(id))
        select $"{(before.Find(id) is null ? "added" : after.Find(id) is null ? "removed" : "replaced")} {id}");
}

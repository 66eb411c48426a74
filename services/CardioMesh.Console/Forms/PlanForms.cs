using CardioMesh.Analyses;
using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Transfer;
using CardioMesh.V1;
using CardioMesh.Web.Serving;
using Google.Protobuf.WellKnownTypes;

namespace CardioMesh.Web.Forms;

internal static class PlanForms
{
    public static async Task SubmitAsync(PageRequest page)
    {
        var (studies, name, query) = (page.Api.Studies, $"{page.Resource}", "");
        switch (page.Input("act"))
        {
            case "remove":
                await studies.RemoveStudyRuleAsync(new() { Name = name, RuleId = page.Input("removed") }, page.Call);
                break;
            case "lock" or "unlock":
                var locked = new Study { Name = name, PlanLocked = page.Input("act") is "lock" };
                await studies.UpdateStudyAsync(
                    new() { Study = locked, UpdateMask = FieldMask.FromString("plan_locked") }, page.Call);
                break;
            case "apply":
                query = $"?applied={(await Scope.Of(name).ApplyPlanAsync(page.Api, page.Aborted)).Count}";
                break;
            default:
                var plan = (await studies.GetStudyAsync(new() { Name = name }, page.Call)).Plan;
                await studies.SetStudyRuleAsync(new() { Name = name, Rule = ReadRule(page, plan) }, page.Call);
                break;
        }

        page.SeeOther($"/{name}/plan{query}");
    }

    public static void Fill(PageRequest page, Rule rule)
    {
        (page.Defaults["id"], page.Defaults["when"]) = (rule.Id, TriggerWords.Of(rule.Trigger));
        page.Defaults["visit"] = rule.Visits.ToArray();
        if (page.Get<AnalysisCatalog>().Find(rule) is { } analysis)
        {
            AnalysisForm.Fill(page, analysis, rule.Analysis.Options()!);
        }
    }

    private static Rule ReadRule(PageRequest page, Plan? plan)
    {
        Trigger? trigger = TriggerWords.All.TryGetValue(page.Input("when"), out var chosen) ? chosen : null;
        var rule = AnalysisForm.ReadRule(page, trigger);
        rule.Visits.Add(page.Inputs("visit"));
        if (plan.Find(rule.Id) is not { } old)
        {
            return rule;
        }

        OptionCheck.Require(
            page.Input("rule") == rule.Id, "id", $"The plan has a rule '{rule.Id}'. Edit it, or use another name.");
        if (AnalysisForm.Chosen(page) is { } analysis && analysis.Kind == old.Analysis.OptionsCase)
        {
            // The form cannot show a file that the rule holds, and must not lose it.
            var unshown = analysis.Options.All.Except(AnalysisForm.OptionsOf(analysis)).Select(option => option.Field);
            rule.Analysis.Options()!.CopyFields(old.Analysis.Options()!, unshown);
        }

        return rule;
    }
}

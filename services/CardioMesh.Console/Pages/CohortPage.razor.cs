using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Gateway.Cohorts;
using CardioMesh.Reports;
using CardioMesh.Reports.Cohorts;
using CardioMesh.Reports.Figures;
using CardioMesh.Subjects.Plans;
using CardioMesh.V1;
using CardioMesh.Web.Serving;
using Microsoft.AspNetCore.Http;

namespace CardioMesh.Web.Pages;

/// <summary>The question is the page's query, so that its link can be shared.</summary>
public partial class CohortPage
{
    private const string GroupsOverVisits = "by:group,within:recording";

    private static readonly (string, string)[] Covariates =
        [("site", "site"), ("sex", "sex"), ("age", "age"), ("mass", "mass"), ("height", "height")];

    private static readonly (string, string)[] Comparisons =
    [
        ("", "all subjects together"),
        ("within:recording", "visits, within each subject"),
        (GroupsOverVisits, "groups over visits (mixed model)"),
        ("by:site", "sites"),
        ("by:group", "groups"),
        ("by:sex", "sexes"),
        ("within:rule", "rules, within each subject"),
    ];

    private static readonly string[] FurtherChoices = ["other", "rule", "where", "against", "adjust", "shrink"];

    private Study study = new();
    private ListCohortFieldsResponse known = new();
    private Report? report;
    private string? problem;

    private IEnumerable<(string, string)> Outcomes =>
        known.Outcomes.Select(outcome => (outcome.Path, Axis.Titled(outcome.Title, outcome.Unit)));

    /// <summary>With any that a link names and the list leaves out, such as an item chosen by its fields.</summary>
    private IEnumerable<(string, string)> FurtherFields =>
        from each in known.Fields.Concat(FieldsOf(Request).Select(path => new CohortField { Path = path }))
            .ExceptBy(known.Outcomes.Select(outcome => outcome.Path), each => each.Path)
        let title = Axis.Titled(Outcome.TitleOf(each.Path, []), each.Unit)
        select (each.Path, $"{each.Path.Split('.')[0]}: {title}");

    private IEnumerable<(string, string)> VisitOptions =>
        study.Visits.Select(visit => (visit.Id, study.TitleOfVisit(visit.Id))).Prepend(("", "every visit"));

    private bool HasFurtherChoices => FurtherChoices.Any(name => Request.Input(name) is not "");

    private IEnumerable<(string, string)> RuleOptions => known.Rules.Select(id => (id, id)).Prepend(("", "any"));

    private string ReportLink => $"/{Request.Resource}/cohort/report{Request.Http.Request.QueryString}";

    internal static async Task<Report> AskAsync(PageRequest page)
    {
        var comparison = page.Input("compare").Split(',').Select(part => part.Split(':', 2))
            .ToLookup(part => part[0], part => part[^1]);
        var options = new CohortOptions
        {
            Fields = { FieldsOf(page) },
            By = comparison["by"].FirstOrDefault(""),
            Within = comparison["within"].FirstOrDefault(""),
            Covariates = { page.Inputs("adjust") },
            Shrink = page.Input("shrink") is not "",
            Filters =
            {
                page.Input("rule") is { Length: > 0 } rule ? [$"rule={rule}"] : [],
                page.Input("visit") is { Length: > 0 } visit ? [$"recording={visit}"] : [],
                page.Input("approved") is "" ? [] : ["approved=yes"],
                page.Input("where").Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries),
            },
            Against = page.Input("against") == "" ? 0 : page.Number("against") ?? double.NaN,
        };
        var statistics = await page.Get<StudyCohorts>()
            .ComputeAsync(page.Resource, page.Caller.Site, options, page.Aborted);
        var scope = page.Caller.Site is { } site ? options.Filters.Append($"site={site}") : options.Filters;
        var report = CohortReport.Of(statistics);
        return report with
        {
            Subtitle = string.Join(", ", scope.Prepend($"{page.Resource}")),
            Warnings = [.. report.Warnings.Select(warning => InPlainNames(page, warning))],
        };
    }

    protected override async Task OnInitializedAsync()
    {
        study = await Studies.GetAsync(Request.Resource);
        known = await Fields.ListAsync(Request.Resource, Request.Caller.Site, Request.Aborted);
        if (!Request.Http.Request.QueryString.HasValue && known.Outcomes is [var first, ..])
        {
            // It opens on the first outcome, as if that had been asked for.
            Request.Http.Request.QueryString = QueryString.Create("field", first.Path)
                .Add("compare", study.Visits.Count > 1 ? "within:recording" : "");
        }

        try
        {
            report = FieldsOf(Request).Any() ? await AskAsync(Request) : null;
        }
        catch (RefusalException refusal)
        {
            problem = InPlainNames(Request, refusal.Message);
        }
    }

    private static string InPlainNames(PageRequest page, string text) => FieldsOf(page).Aggregate(
        text,
        (worded, path) =>
            worded.Replace($"'{path}'", $"“{Outcome.TitleOf(path, page.Get<AnalysisRegistry>().Outcomes)}”"));

    private static IEnumerable<string> FieldsOf(PageRequest page) =>
        page.Http.Request.Query["field"].Append(page.Input("other")).OfType<string>().Where(path => path != "");
}

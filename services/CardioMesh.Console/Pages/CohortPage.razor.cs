using CardioMesh.Core;
using CardioMesh.Gateway.Cohorts;
using CardioMesh.Reports;
using CardioMesh.Reports.Cohorts;
using CardioMesh.Reports.Figures;
using CardioMesh.V1;
using CardioMesh.Web.Serving;

namespace CardioMesh.Web.Pages;

/// <summary>The question is the page's query, so that its link can be shared.</summary>
public partial class CohortPage
{
    private static readonly (string, string)[] Comparisons =
    [
        ("", "all subjects together"),
        ("by:site", "by site"),
        ("by:group", "by group"),
        ("by:sex", "by sex"),
        ("within:recording", "between each subject's recordings"),
        ("within:rule", "between rules"),
    ];

    private Study study = new();
    private ListCohortFieldsResponse known = new();
    private Report? report;
    private string? problem;

    /// <summary>With any that a link names and the list leaves out, such as an item chosen by its fields.</summary>
    private IEnumerable<(string, string)> FieldOptions =>
        known.Fields.Select(each => (each.Path, Axis.Titled(each.Path, each.Unit)))
            .UnionBy(FieldsOf(Visit).Select(path => (Path: path, path)), option => option.Path);

    private IEnumerable<(string, string)> RuleOptions => known.Rules.Select(id => (id, id)).Prepend(("", "any"));

    private string ReportLink => $"/{Visit.Resource}/cohort/report{Visit.Http.Request.QueryString}";

    internal static async Task<Report> AskAsync(Visit visit)
    {
        var comparison = visit.Input("compare").Split(':', 2);
        var options = new CohortOptions
        {
            Fields = { FieldsOf(visit) },
            By = comparison is ["by", var groups] ? groups : "",
            Within = comparison is ["within", var conditions] ? conditions : "",
            Filters =
            {
                visit.Input("rule") is { Length: > 0 } rule ? [$"rule={rule}"] : [],
                visit.Input("where").Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries),
            },
            Against = visit.Input("against") == "" ? 0 : visit.Number("against") ?? double.NaN,
        };
        var statistics = await visit.Get<StudyCohorts>()
            .ComputeAsync(visit.Resource, visit.Caller.Site, options, visit.Aborted);
        var scope = visit.Caller.Site is { } site ? options.Filters.Append($"site={site}") : options.Filters;
        return CohortReport.Of(statistics) with { Subtitle = string.Join(", ", scope.Prepend($"{visit.Resource}")) };
    }

    protected override async Task OnInitializedAsync()
    {
        study = await Studies.GetAsync(Visit.Resource);
        known = await Fields.ListAsync(Visit.Resource, Visit.Caller.Site, Visit.Aborted);
        try
        {
            report = FieldsOf(Visit).Any() ? await AskAsync(Visit) : null;
        }
        catch (RefusalException refusal)
        {
            problem = refusal.Message;
        }
    }

    private static IEnumerable<string> FieldsOf(Visit visit) =>
        visit.Http.Request.Query["field"].Append(visit.Input("other")).OfType<string>().Where(path => path != "");
}

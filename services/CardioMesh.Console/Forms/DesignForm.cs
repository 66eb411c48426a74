using CardioMesh.Core;
using CardioMesh.V1;
using CardioMesh.Web.Pages;
using CardioMesh.Web.Serving;
using Google.Protobuf.WellKnownTypes;

namespace CardioMesh.Web.Forms;

/// <summary>A study's title, sites, groups and visits. The server writes the plan from the visits' protocols.</summary>
internal static class DesignForm
{
    public const string MoreRows = "more";

    public static void Fill(PageRequest page, Study study)
    {
        (page.Defaults["title"], page.Defaults["etag"]) = (study.DisplayName, study.PlanEtag);
        page.Defaults["sites"] = string.Join('\n', study.Sites);
        page.Defaults["groups"] = string.Join('\n', study.Groups);
        page.Defaults["visit-id"] = study.Visits.Select(visit => visit.Id).ToArray();
        page.Defaults["visit-name"] = study.Visits.Select(visit => study.TitleOfVisit(visit.Id)).ToArray();
        page.Defaults["visit-protocol"] = study.Visits.Select(visit => visit.Protocol).ToArray();
    }

    public static async Task SubmitAsync(PageRequest page)
    {
        if (page.Input(MoreRows) is not "")
        {
            await page.ShowAsync<DesignPage>();
            return;
        }

        var study = await (page.Trail.Any() ? UpdateAsync(page) : CreateAsync(page));
        page.SeeOther($"/{study.Name}/visits");
    }

    private static async Task<Study> CreateAsync(PageRequest page)
    {
        var id = page.Input("id") is [_, ..] typed ? typed : StudyDesign.IdFrom(page.Input("title")).ToLowerInvariant();
        OptionCheck.Require(id is not "", "id", "Give the study a short name of letters and digits, for its address.");
        return await page.Api.Studies.CreateStudyAsync(
            new() { StudyId = id, Study = Read(page), RequestId = $"{Guid.NewGuid()}" }, page.Call);
    }

    private static async Task<Study> UpdateAsync(PageRequest page) => await page.Api.Studies.UpdateStudyAsync(
        new()
        {
            Study = new(Read(page)) { Name = $"{page.Resource}" },
            UpdateMask = FieldMask.FromString("display_name,sites,groups,visits"),
            PlanEtag = page.Input("etag"),
        },
        page.Call);

    private static Study Read(PageRequest page) => new()
    {
        DisplayName = page.Input("title"),
        Sites =
        {
            from line in page.Lines("sites")
            from site in line.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            select IdOr(site, site),
        },
        Groups = { page.Lines("groups") },
        Visits =
        {
            from row in page.Inputs("visit-name").Index()
            where row.Item is not ""
            let id = page.Inputs("visit-id").ElementAtOrDefault(row.Index)
            let order = page.Inputs("visit-order").ElementAtOrDefault(row.Index)
            orderby double.TryParse(order, out var place) ? place : row.Index + 1
            select new StudyVisit
            {
                // Recordings have it as their own id, so it outlasts a change of name.
                Id = id is { Length: > 0 } ? id : IdOr(row.Item, $"visit-{row.Index + 1}").ToLowerInvariant(),
                DisplayName = row.Item,
                Protocol = page.Inputs("visit-protocol").ElementAtOrDefault(row.Index) ?? "",
            },
        },
    };

    private static string IdOr(string name, string fallback) => StudyDesign.IdFrom(name) is [_, ..] id ? id : fallback;
}

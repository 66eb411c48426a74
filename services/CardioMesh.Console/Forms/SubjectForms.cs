using CardioMesh.Core;
using CardioMesh.V1;
using CardioMesh.Web.Serving;
using Google.Protobuf.WellKnownTypes;

namespace CardioMesh.Web.Forms;

internal static class SubjectForms
{
    private static readonly string[] Amounts = ["mass", "age", "height"];

    public static async Task SubmitAsync(PageRequest page)
    {
        await (page.Input("act") switch
        {
            "undo" => CorrectionForms.UndoAsync(page),
            "withdraw" => CorrectionForms.CorrectAsync(page, new() { Withdrawn = true }),
            _ => SaveAsync(page),
        });
        page.SeeAgain();
    }

    public static void Fill(PageRequest page, SubjectAttributes known)
    {
        foreach (var field in known.SetFields())
        {
            page.Defaults[field.Name] = $"{field.Accessor.GetValue(known)}";
        }
    }

    private static async Task SaveAsync(PageRequest page)
    {
        var attributes = new SubjectAttributes { Sex = page.Input("sex"), Group = page.Input("group") };
        foreach (var name in Amounts.Where(name => page.Input(name) is not ""))
        {
            SubjectAttributes.Descriptor.Fields[name].Accessor.SetValue(attributes, page.CheckedNumber(name));
        }

        var request = new UpdateSubjectRequest
        {
            Subject = new() { Name = $"{page.Resource}", Attributes = attributes },
            UpdateMask = FieldMask.FromString("attributes"),
            Reason = page.Input("reason"),
        };
        await page.Api.Subjects.UpdateSubjectAsync(request, page.Call);
    }
}

using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Storage;
using CardioMesh.Storage.Overview;
using CardioMesh.V1;
using CardioMesh.Web.Review;
using CardioMesh.Web.Serving;
using CardioMesh.Web.Traces;

namespace CardioMesh.Web.Forms;

/// <summary>The forms of review and history. Each makes one correction, and waits for its results.</summary>
internal static class CorrectionForms
{
    /// <summary>Starts the name of a hidden input that holds what an option's own input first showed.</summary>
    public const string Shown = "shown ";

    public static async Task SubmitAsync(PageRequest page)
    {
        var (name, act) = ($"{page.Resource}", page.Input("act"));
        var made = act switch
        {
            "undo" => await UndoAsync(page),
            "redo" => await RedoAsync(page),
            _ => await CorrectAsync(page, await SettingOfAsync(page, act)),
        };
        var present = made?.Recording is [_, ..] perhapsMoved ? perhapsMoved : name;
        if (made?.After.Review is null)
        {
            await page.Api.Recordings.FinishAnalysesAsync(new() { Name = present }, page.Call);
        }

        if (present != name)
        {
            page.SeeOther($"/{present}/history");
        }
        else if (act is "approve")
        {
            await GoOnAsync(page);
        }
        else
        {
            page.SeeAgain();
        }
    }

    public static async Task<Correction> UndoAsync(PageRequest page) =>
        await page.Api.Corrections.UndoCorrectionAsync(new() { Name = page.Input("correction") }, page.Call);

    public static async Task<Correction> CorrectAsync(PageRequest page, Setting after) =>
        await page.Api.Corrections.CreateCorrectionAsync(
            new()
            {
                Parent = $"{page.Resource}",
                Correction = new() { After = after, Reason = page.Input("reason") },
                RequestId = $"{Guid.NewGuid()}",
            },
            page.Call);

    private static async Task<Correction?> RedoAsync(PageRequest page)
    {
        var result = $"{page.Resource}/results/{page.Input("result")}";
        await page.Api.Results.RedoResultAsync(new() { Name = result }, page.Call);
        return null;
    }

    private static async Task GoOnAsync(PageRequest page)
    {
        var rules = await page.Get<RuleStandings>().OfRecordingAsync(page.Resource);
        if (rules.FirstOrDefault(rule => rule.State == VisitState.NeedsReview) is { } waiting)
        {
            page.SeeOther($"/{page.Resource}/review?rule={waiting.Rule}");
        }
        else
        {
            await ReviewQueue.GoToNextAsync(page);
        }
    }

    private static async Task<Setting> SettingOfAsync(PageRequest page, string act) => act switch
    {
        "exclude" => new() { Excluded = SpanOf(page) },
        "include" => new() { Included = SpanOf(page) },
        "pick" => await PickAsync(page),
        "options" => new() { Options = await OwnOptionsAsync(page) },
        "usual-options" => new() { Options = new() { Rule = page.Input("for") } },
        "approve" or "unapprove" =>
            new() { Review = new() { ResultId = (long)Required(page, "result"), Approved = act is "approve" } },
        "retract" or "restore" =>
            new() { Retraction = new() { Source = page.Input("source"), Retracted = act is "retract" } },
        "move" => new() { SubjectId = page.Input("subject") },
        "reopen" or "close" => new() { Open = act is "reopen" },
        "offset" => new()
        {
            ClockOffset = new()
            {
                Source = page.Input("clock"),
                Segment = (long)(page.CheckedNumber("segment") ?? 0),
                Seconds = Required(page, "seconds"),
            },
        },
        _ => throw RefusalException.BadOption("act", "This page has no such form. Open it again."),
    };

    private static double Required(PageRequest page, string input) =>
        page.CheckedNumber(input) ?? throw RefusalException.BadOption(input, "A number is missing. Fill it in.");

    private static Exclusion SpanOf(PageRequest page) => new()
    {
        From = Required(page, "start"),
        To = page.CheckedNumber("end") ?? Required(page, "start"),
        Channel = page.Input("channel"),
    };

    /// <summary>A click knows its time only to a pixel. It excludes the nearest sample, or puts it back.</summary>
    private static async Task<Setting> PickAsync(PageRequest page)
    {
        var (stored, at) = (await page.Get<RecordingStore>().GetAsync(page.Resource), Required(page, "at"));
        var near = TimeWindow.Between(at - Required(page, "within"), at + Required(page, "within"));
        var traces = (await page.Get<TraceLoader>().LoadAsync(stored, near, page.Aborted)).Traces;
        var times = traces.Where(trace => $"{trace.Source}/{trace.Name}" == page.Input("trace"))
            .SelectMany(trace => trace.Times)
            .Where(double.IsFinite)
            .ToList();
        OptionCheck.Require(times is not [], "at", "There is no sample there. Click on one.");
        var time = times.MinBy(each => Math.Abs(each - at));
        var known = stored.Recording.Adjustments?.Exclusions
            .FirstOrDefault(span => span.From <= time && time <= span.To);
        return known is null ? new() { Excluded = new() { From = time, To = time } } : new() { Included = known };
    }

    /// <summary>The form also shows what the analysis found by itself, which is fixed only if changed.</summary>
    private static async Task<OwnOptions> OwnOptionsAsync(PageRequest page)
    {
        var analysis = AnalysisForm.Chosen(page) ?? throw RefusalException.BadOption("analysis", "Choose an analysis.");
        var recording = (await page.Get<RecordingStore>().GetAsync(page.Resource)).Recording;
        var own = recording.Adjustments?.Options.FirstOrDefault(each => each.Rule == page.Input("for"))?.Analysis;
        var options = analysis.Options.Parse(option =>
            option.IsPerRecording
            && AnalysisForm.InputOf(analysis, option) is var input
            && AnalysisForm.Typed(page, input) is var typed
            && (typed != page.Input(Shown + input) || own.Options()?.SetFields().Contains(option.Field) == true)
                ? typed
                : null);
        var given = new Analysis();
        Analysis.Descriptor.FindFieldByNumber((int)analysis.Kind).Accessor.SetValue(given, options);
        return new() { Rule = page.Input("for"), Analysis = options.SetFields().Any() ? given : null };
    }
}

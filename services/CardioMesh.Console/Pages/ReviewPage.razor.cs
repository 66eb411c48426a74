using CardioMesh.Analyses;
using CardioMesh.Analyses.Options;
using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Results;
using CardioMesh.Reports;
using CardioMesh.Storage;
using CardioMesh.Storage.Overview;
using CardioMesh.V1;
using CardioMesh.Web.Forms;
using CardioMesh.Web.Review;
using CardioMesh.Web.Serving;
using CardioMesh.Web.Traces;
using Google.Protobuf;

namespace CardioMesh.Web.Pages;

/// <summary>One rule's last result on a recording, beside the one that it replaced.</summary>
public partial class ReviewPage
{
    private Study study = new();
    private Recording recording = new();
    private List<RuleStanding> rules = [];
    private RuleStanding? standing;
    private Result? result;
    private Result? earlier;
    private IAnalysisDefinition? analysis;
    private Report? report;
    private ReviewFigure? figure;
    private TimeWindow whole;

    private IReadOnlyList<Exclusion> Exclusions => recording.Adjustments?.Exclusions ?? [];

    private IEnumerable<AnalysisOption> OwnOptions => analysis?.Options.All.Where(one => one.IsPerRecording) ?? [];

    private bool HasOwnOptions => recording.Adjustments?.Options.Any(own => own.Rule == standing?.Rule) == true;

    /// <summary>Traces lack the offsets of segments, so a mark on one could fall on other samples.</summary>
    private bool TakesMarks => Request.MayWrite && recording.Sources.All(source => source.SegmentOffsets is []);

    private string Guidance =>
        TakesMarks ? "Click a sample or drag across a span to exclude it. Any green line can be dragged."
        : Request.MayWrite ? "A clock restarted, and is drawn without its offset. Type any times in the forms below."
        : "";

    /// <summary>With what the analysis found in the data or proposes, where it gave an answer.</summary>
    private IMessage OptionsUsed
    {
        get
        {
            var used = ResultFields.Field(ResultFields.OutcomeOf(result!), "options") as IMessage;
            var shown = Proposals ?? analysis!.Options.Parse(_ => null);
            shown.MergeFrom((used ?? result!.Rule.Analysis.Options()!).ToByteString());
            return shown;
        }
    }

    private IMessage? Proposals =>
        result is { Failure: null, Live: null } ? analysis!.Proposals(ResultFields.OutcomeOf(result)!) : null;

    private IEnumerable<AnalysisOption> Proposed =>
        OwnOptions.Where(option => Proposals?.SetFields().Contains(option.Field) == true);

    protected override async Task OnInitializedAsync()
    {
        study = await Request.Get<StudyStore>().GetAsync(Request.Resource.Study);
        var stored = await Request.Get<RecordingStore>().GetAsync(Request.Resource);
        recording = stored.Recording;
        rules = [.. await Request.Get<RuleStandings>().OfRecordingAsync(Request.Resource)];
        standing = rules.Find(rule => rule.Rule == Request.Input("rule"))
            ?? rules.Find(rule => rule.State is VisitState.Failed or VisitState.NeedsReview)
            ?? rules.FirstOrDefault();
        result = standing?.ResultId is { } id ? await FindAsync(new(Request.Resource, id)) : null;
        if (result is null || (analysis = Request.Get<AnalysisCatalog>().Find(result.Rule)) is null)
        {
            return;
        }

        earlier = result.Supersedes is "" ? null : await FindAsync(ResultName.Parse(result.Supersedes));
        report = await Request.Get<StoredReports>().DescribeAsync(result, Request.Aborted);
        AnalysisForm.Fill(Request, analysis, OptionsUsed);
        figure = TimeWindow.Of(recording) is { } extent ? await SketchAsync(stored, whole = extent) : null;
    }

    /// <summary>The inputs of the form that a click on a sample fills in.</summary>
    private static (string, object)[] PickOf(string trace) =>
        [("trace", trace), ("at", ""), ("within", ""), ("reason", "")];

    private Task<Result?> FindAsync(ResultName name) =>
        Request.Get<EventStore>().FindResultAsync(name.Recording, name.Id);

    private async Task<ReviewFigure> SketchAsync(StoredRecording stored, TimeWindow extent)
    {
        var window = (Request.Number("from"), Request.Number("to")) is ({ } from, { } to)
            ? TimeWindow.Between(from, to)
            : extent;
        var traces = (await Request.Get<TraceLoader>().LoadAsync(stored, window, Request.Aborted)).Traces;
        traces.RemoveAll(trace => recording.Sources.Any(source => source.Id == trace.Source && source.Retracted));
        var times =
            from option in OwnOptions
            where option.Unit is "s"
            from text in OptionText.Of(option, OptionsUsed)?.Split(',') ?? []
            select new Marker { Time = double.Parse(text, null), Label = option.Label.ToLowerInvariant() };
        var shown = ReviewFigure.Choose(traces, ChannelsRead());
        return new(window, shown, Exclusions, [.. times], FitOf(result), FitOf(earlier));
    }

    private IEnumerable<string> ChannelsRead()
    {
        try
        {
            return analysis!.Channels(result!.Rule.Analysis).All;
        }
        catch (RefusalException)
        {
            // The options contradict each other, and the result's failure says so.
            return [];
        }
    }

    private List<Signal> FitOf(Result? of) =>
        of is { Failure: null, Live: null } && of.Rule.Analysis.OptionsCase == analysis!.Kind
            ? [.. analysis.FittedCurves(ResultFields.OutcomeOf(of)!)]
            : [];

    private string Link(TimeWindow? window) =>
        $"?rule={standing?.Rule}{(window is null ? "" : "&")}{window?.ToQuery()}";

    private (string Title, TimeWindow? Window)[] Moves(TimeWindow window) =>
    [
        ("Earlier", window.Changed(shift: -0.5, scale: 1, whole)),
        ("Later", window.Changed(shift: 0.5, scale: 1, whole)),
        ("Zoom in", window.Changed(shift: 0, scale: 0.5, whole)),
        ("Zoom out", window.Changed(shift: 0, scale: 2, whole)),
        ("All", null),
    ];
}

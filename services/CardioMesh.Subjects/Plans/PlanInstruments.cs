using System.Diagnostics;
using System.Diagnostics.Metrics;
using CardioMesh.Core.Results;
using CardioMesh.Storage;
using CardioMesh.V1;

namespace CardioMesh.Subjects.Plans;

internal sealed class PlanInstruments
{
    private const string Name = "CardioMesh.Subjects";

    private static readonly ActivitySource Spans = new(Name);

    private readonly Counter<long> attempts;

    public PlanInstruments(IMeterFactory meters)
    {
        var meter = meters.Create(Name);
        attempts = meter.CreateCounter<long>("cardiomesh.plan.attempts", "{attempt}", "Attempts at due analyses.");
        meter.CreateObservableGauge(
            "cardiomesh.plan.pending", () => Pending, "{analysis}", "Due analyses without a result.");
    }

    /// <summary>The whole store's count, at the last sweep.</summary>
    public int Pending { get; set; }

    /// <summary>Continues the trace of what made the analysis due, even after a restart.</summary>
    public static Activity? StartAnalysis(DueAnalysis due) =>
        Spans.StartActivity($"due {ResultFields.AnalysisOf(due.Order.Rule)}", ActivityKind.Consumer, due.Traceparent);

    public void Retried(Rule rule) => Record(rule, "retried");

    public void Settled(Result result) => Record(result.Rule, result.Failure is null ? "result" : "failure");

    private void Record(Rule rule, string outcome)
    {
        Activity.Current?.SetTag("outcome", outcome);
        attempts.Add(1, new("analysis", ResultFields.AnalysisOf(rule)), new("outcome", outcome));
    }
}

using System.Diagnostics;
using System.Diagnostics.Metrics;
using CardioMesh.Core.Results;
using CardioMesh.Storage.Schedules;
using CardioMesh.V1;

namespace CardioMesh.Subjects.Running;

internal sealed class PlanInstruments
{
    public const string Name = "CardioMesh.Subjects";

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
        Spans.StartActivity($"due {ResultFields.AnalysisOf(due.Order.Rule)}", ActivityKind.Consumer, due.Traceparent)
            ?.SetTag("study", due.Recording.Study.Id)
            .SetTag("site", due.Site)
            .SetTag("rule", due.Order.Rule.Id);

    public void Retried(Rule rule, Refusal cause) => Record(rule, "retried", cause);

    public void Settled(Result result) =>
        Record(result.Rule, result.Failure is null ? "result" : "failure", result.Failure);

    private void Record(Rule rule, string outcome, Refusal? cause)
    {
        Activity.Current?.SetTag("outcome", outcome);
        if (cause is not null)
        {
            // The reason alone, because a message may quote a name or a sample.
            Activity.Current?.SetTag("reason", cause.Reason).SetStatus(ActivityStatusCode.Error);
        }

        attempts.Add(1, new("analysis", ResultFields.AnalysisOf(rule)), new("outcome", outcome));
    }
}

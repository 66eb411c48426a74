using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace CardioMesh.Storage.Databases;

internal sealed class StoreInstruments
{
    public const string Name = "CardioMesh.Storage";

    private static readonly ActivitySource Spans = new(Name);

    private readonly Histogram<double> commitDuration;
    private readonly Histogram<int> commitSize;
    private long failures;

    public StoreInstruments(IMeterFactory meters)
    {
        var meter = meters.Create(Name);
        commitDuration = meter.CreateHistogram<double>(
            "cardiomesh.store.commit.duration", "s", "Time of one transaction.");
        commitSize = meter.CreateHistogram<int>(
            "cardiomesh.store.commit.size", "{write}", "Writes in one transaction.");
        // Observed, so that it is scraped as 0 before the first failure and an alert sees that one.
        meter.CreateObservableCounter(
            "cardiomesh.store.failures", () => failures, "{operation}", "Failed reads and commits.");
    }

    /// <summary>Only inside a trace, so that background polling starts none.</summary>
    public static Activity? StartSpan(string name) => Activity.Current is null ? null : Spans.StartActivity(name);

    public void Committed(int writes, TimeSpan elapsed)
    {
        commitDuration.Record(elapsed.TotalSeconds);
        commitSize.Record(writes);
    }

    public void Failed() => Interlocked.Increment(ref failures);
}

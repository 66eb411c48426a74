using System.Collections.Concurrent;
using CardioMesh.Analyses.Prediction;
using CardioMesh.Prediction.Cohorts;
using CardioMesh.Prediction.Models;
using CardioMesh.Prediction.Training;
using Google.Protobuf;

namespace CardioMesh.Prediction.Tests;

internal static class Calls
{
    private static readonly ConcurrentDictionary<string, Lazy<ByteString>> Trained = new();

    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public static Cohort CohortOf(Vo2TrainingOptions options, IEnumerable<Vo2Recording> recordings) =>
        new([.. recordings], TrainingOptionSet.Instance.Complete(options), Limits.Default, Token);

    public static Vo2Validation Validate(Vo2TrainingOptions options, IEnumerable<Vo2Recording> recordings) =>
        new ModelTraining(Limits.Default).Validate(new() { Options = options, Recordings = { recordings } }, Token);

    /// <summary>A model file, without the cost of validating it.</summary>
    public static ByteString Fit(Vo2TrainingOptions options, IEnumerable<Vo2Recording> recordings)
    {
        var cohort = CohortOf(options, recordings);
        return ModelFile.Write(new Trainer(cohort.Options, cohort.Features, Token).Fit(cohort.Subjects));
    }

    /// <summary>A causal model of a kind, trained once on simulated treadmill tests.</summary>
    public static PredictionOptions Treadmill(string kind) => new()
    {
        ModelFile = Trained.GetOrAdd(kind, _ => new(() => Fit(OnTreadmill(kind), Simulated.Treadmill(4)))).Value,
    };

    public static Vo2TrainingOptions OnTreadmill(string kind) => new()
    {
        Model = kind,
        Causal = true,
        Features = { kind is "forest" ? ["hr", "hr_change", "speed", "grade"] : Array.Empty<string>() },
    };

    public static PredictVo2Response Predict(SignalSet signals, PredictionOptions options = null) =>
        Local.Prediction.PredictVo2(new() { Signals = signals, Options = options }, cancellationToken: Token);

    public static Signal Channel(this PredictVo2Response response, string name = "vo2_kg_predicted") =>
        response.Channels.Single(signal => signal.Name == name);

    public static IEnumerable<(double Time, double Value)> Samples(this Signal signal) =>
        signal.Values.Select((value, index) => (signal.TimeAt(index), value));

    /// <summary>A copy with the samples that pass a test of channel and time.</summary>
    public static SignalSet Where(this SignalSet signals, Func<string, double, bool> keep) =>
        signals.Map((name, time, value) => keep(name, time) ? value : double.NaN);

    /// <summary>A copy with other values, and without those that become NaN.</summary>
    public static SignalSet Map(this SignalSet signals, Func<string, double, double, double> change) => new()
    {
        Subject = signals.Subject?.Clone(),
        Channels =
        {
            from signal in signals.Channels
            let kept = signal.Samples()
                .Select(s => (s.Time, Value: change(signal.Name, s.Time, s.Value)))
                .Where(s => !double.IsNaN(s.Value))
                .ToList()
            select new Signal
            {
                Name = signal.Name,
                Times = { kept.Select(s => s.Time) },
                Values = { kept.Select(s => s.Value) },
            },
        },
    };

    public static RefusalException Refused(string reason, Action call)
    {
        var refusal = Assert.Throws<RefusalException>(call);
        Assert.Equal(reason, refusal.Reason);
        return refusal;
    }
}

using CardioMesh.Core.Numerics;
using CardioMesh.Core.Protocols;
using CardioMesh.Core.Signals;
using CardioMesh.Core.Spectra;
using CardioMesh.Core.Statistics;
using CardioMesh.Prediction.Cohorts;
using CardioMesh.V1;

namespace CardioMesh.Prediction.Validation;

/// <summary>Whether predicted VO2 is as fast as the measured one. A low RMSE does not show that.</summary>
internal sealed class DynamicsCheck(Vo2TrainingOptions options, CancellationToken cancellation)
{
    private const double LongestSearch = 4 * 3600;
    private const double LeastMeasuredShare = 0.9;
    private const double BaselineSeconds = 120;
    private const double PhaseOneSeconds = 20;
    private const double FitSeconds = 240;
    private const double LongestTau = 200;

    private static readonly string[] MngInputs = ["power", "speed", "acc"];

    /// <summary>Measures speed from a series of VO2; NaN where it cannot.</summary>
    private delegate double Measure(Series vo2);

    /// <summary>Null where no recording follows a PRBS or PRTS.</summary>
    public Vo2DynamicsCheck? Mng(IEnumerable<HeldOutSubject> subjects) =>
        Compare(subjects, "%", (each, _) => MngOf(each));

    /// <summary>Null where no step could be fitted.</summary>
    public Vo2DynamicsCheck? Tau(IEnumerable<HeldOutSubject> subjects) =>
        Compare(subjects, "s", (_, source) => TauOf([.. source.Onsets.Count > 0 ? source.Onsets : options.Onsets]));

    private static Vo2DynamicsCheck? Compare(
        IEnumerable<HeldOutSubject> subjects, string unit, Func<Observed, Vo2Recording, Measure?> measureOf)
    {
        var check = new Vo2DynamicsCheck();
        foreach (var held in subjects)
        {
            var subject = held.Subject;
            foreach (var (recording, source, predicted) in subject.Recordings.Zip(subject.Sources, held.Predicted))
            {
                if (measureOf(recording, source) is { } measure
                    && measure(SeriesOf(recording, predicted)) is var estimate && double.IsFinite(estimate)
                    && measure(SeriesOf(recording, recording.Measured)) is var actual && double.IsFinite(actual))
                {
                    check.Pairs.Add(
                        new Vo2DynamicsPair { Subject = subject.Name, Predicted = estimate, Measured = actual });
                }
            }
        }

        if (check.Pairs.Count >= 3)
        {
            double[] predicted = [.. check.Pairs.Select(pair => pair.Predicted)];
            double[] measured = [.. check.Pairs.Select(pair => pair.Measured)];
            check.Bias = BlandAltman.Of(predicted, measured).BiasEstimate(unit);
            check.R = Forecast.Varies(predicted) && Forecast.Varies(measured)
                ? Pearson.Of(predicted, measured).ToEstimate()
                : null;
        }

        return check.Pairs.Count > 0 ? check : null;
    }

    private static Series SeriesOf(Observed recording, double[] values) =>
        new("vo2_kg", "mL/kg/min", Array.ConvertAll(recording.Scored, recording.TimeAt), recording.AtScored(values));

    private static Measure? TauOf(double[] onsets) => onsets.Length == 0 ? null : vo2 =>
    {
        var pooled = onsets
            .SelectMany(onset => vo2.Times.Zip(vo2.Values, (time, value) => (Time: time - onset, Value: value)))
            .Where(point => point.Time is > -BaselineSeconds and <= FitSeconds)
            .OrderBy(point => point.Time)
            .ToList();
        var before = pooled.FindAll(point => point.Time <= 0);
        var rise = pooled.FindAll(point => point.Time > PhaseOneSeconds);
        return before.Count > 0 && rise.Count >= FitSeconds / 2
            && MonoExponential.Fit(
                [.. rise.Select(p => p.Time)], [.. rise.Select(p => p.Value)], before.Average(p => p.Value))
                is { Stop: StopReason.Converged, Tau: > 1 and < LongestTau } fit
            ? fit.Tau
            : double.NaN;
    };

    private Measure? MngOf(Observed recording)
    {
        var input = (options.MngInput is "" ? MngInputs : [options.MngInput])
            .Select(recording.Raw)
            .OfType<Series>()
            .FirstOrDefault();
        if (input is null || (Search(input) ?? Search(recording.Raw("cadence"))) is not { } found)
        {
            return null;
        }

        var (period, times) = (found.Protocol.Period, Array.ConvertAll(recording.Scored, recording.TimeAt));
        double[] starts =
        [
            .. found.Bouts
                .SelectMany(bout => Enumerable.Range(0, bout.Periods).Select(count => bout.Start + count * period))
                .Where(start => MeasuredSeconds(start) >= LeastMeasuredShare * period),
        ];
        return starts.Length > 0 ? vo2 => NormalizedGain.Of(input, vo2, found.Protocol, starts) : null;

        double MeasuredSeconds(double start) =>
            (Interpolation.CountUpTo(times, start + period) - Interpolation.CountUpTo(times, start))
            * recording.SecondsPerRow;
    }

    private FoundProtocol? Search(Series? input) =>
        input is not null && input.Times[^1] - input.Times[0] is var seconds and > 0 and <= LongestSearch
            ? ProtocolSearch.Find(
                Resampler.AntiAliased.Resample(input, new(input.Times[0], Step: 1, (int)seconds + 1)),
                input.Times[0],
                null,
                cancellation)
            : null;
}

using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Results;
using CardioMesh.Core.Signals;
using CardioMesh.Core.Statistics;
using CardioMesh.V1;

namespace CardioMesh.Kinetics.Ramps;

/// <summary>An incremental test's peak, thresholds and work rates. The response depends on the request alone.</summary>
public sealed class RampAnalysis(Limits limits)
{
    public const string Name = "ramp";

    /// <summary>Raise it whenever the same request could give another answer.</summary>
    public const int Version = 1;

    public static ChannelNeeds Needs(RampOptions options) => RampInput.Needs(options);

    /// <param name="options">Checked, and with their defaults. They take what is found from the data.</param>
    /// <exception cref="RefusalException">The data hold no peak.</exception>
    public AnalyzeRampResponse Analyze(SignalSet? signals, RampOptions options)
    {
        var (input, average, notices) =
            (new RampInput(signals, options, limits), PeakAverage.Parse(options.Average), new Notices());
        var peak = average.Highest(input.Vo2) is { Mean: > 0 } highest
            ? highest
            : throw RefusalException.BadData(
                "NO_PEAK", $"VO2 has no {average} with a mean above zero. Check the channel, and `average`.");

        // A cart computes a power for a treadmill too, but it is the speed that a later visit sets.
        string[] workRates = options.Work is "" ? ["speed", "power"] : [options.Work];
        var climb = Climb.Find(input.Binned(input.Vo2), peak, workRates.Select(input.Find).OfType<Series>());
        var values = new PeakValues(input, average, peak, climb);
        var response = new AnalyzeRampResponse
        {
            PeakVo2 = values.Vo2(),
            PeakTime = peak.Middle,
            Peaks = values.Others(),
            Plateau = values.HasPlateau(),
            ClimbStart = climb.Start,
            ClimbEnd = climb.End,
            Bins = { input.All.Select(series => input.Binned(series).ToSignal()) },
            Trend = climb.Trend.ToSignal(),
            Options = WithSubject(options, signals?.Subject),
            Provenance = new() { Algorithm = Name, AlgorithmVersion = Version, InputHash = InputHash.Of(input.All) },
        };
        response.PeakVo2PerKg = options.HasMass ? response.PeakVo2.Times(1 / options.Mass, "mL/kg/min") : null;
        values.Warn(notices);
        JudgeEffort(response, notices);
        new Thresholds(response, input, climb, notices).Add();
        if (response is { GasExchangeThreshold: { } threshold, ThresholdReading: var reading })
        {
            response.WorkRates = climb.Work is null ? null : new WorkRates(input, climb, climb.Work, options).From(
                threshold,
                reading.HasTime ? reading.Time : null,
                response.Effort is Effort.StoppedEarly ? null : values.LastRate(climb.Work),
                notices);
            if (response.WorkRates is null)
            {
                notices.Note("NO_WORK_RATES", "There are no work rates, because no power or speed rises with VO2.");
            }
        }

        notices.AddTo(response);
        return response;
    }

    private static RampOptions WithSubject(RampOptions options, SubjectAttributes? subject)
    {
        if (!options.HasMass && subject is { Mass: >= 1 and <= 500 })
        {
            options.Mass = subject.Mass;
        }

        if (!options.HasAge && subject is { Age: >= 1 and <= 120 })
        {
            options.Age = subject.Age;
        }

        return options;
    }

    private static void JudgeEffort(AnalyzeRampResponse response, Notices notices)
    {
        var (options, peaks) = (response.Options, response.Peaks);
        double? age = options.HasAge ? options.Age : null;
        response.Effort = options.Effort is "" ? Effort.Judge(peaks, response.Plateau, age) : options.Effort;
        var signs = string.Join(", ", new[]
        {
            peaks.HasExchangeRatio ? $"exchange ratio {peaks.ExchangeRatio:0.00}" : "no exchange ratio",
            response.Plateau ? "a plateau" : "no plateau",
            peaks.HasHr
                && age is not null ? $"{100 * peaks.Hr / Effort.PredictedMaxHr(age):0}% of predicted heart rate" : null,
        }.OfType<string>());
        if (response.Effort is Effort.StoppedEarly)
        {
            notices.Check(
                "STOPPED_EARLY",
                $"The test {(options.Effort is "" ? "seems to have " : "")}stopped early ({signs}). Its peak is "
                + "submaximal, so the thresholds take no prior from it and there is no heavy work rate."
                + (options.Effort is "" ? " If the effort was maximal, say so with `effort`." : ""));
        }
        else if (response.Effort is Effort.Uncertain)
        {
            notices.Note(
                "EFFORT_UNCERTAIN",
                $"The signs of a maximal effort are mixed ({signs}), so the prior on the thresholds is wider. "
                + "If you know which it was, give `effort`.");
        }
    }
}

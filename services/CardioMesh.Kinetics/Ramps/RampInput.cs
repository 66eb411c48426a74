using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Kinetics.Ramps;

/// <summary>The channels of one incremental test, between the times that the options give.</summary>
internal sealed class RampInput
{
    public const double BinSeconds = 10;

    private const double ShortestSeconds = 60;
    private const double LongestSeconds = 6 * 3600;

    private static readonly string[] Optional = ["vco2", "ve", "hr", "speed", "power", "grade", "peto2", "petco2"];

    private readonly KineticsInput input;
    private readonly RampOptions options;

    public RampInput(SignalSet? signals, RampOptions options, Limits limits)
    {
        (input, this.options) = (new(signals, limits), options);
        Vo2 = Trimmed(input.Require("vo2"));
        var seconds = Vo2.Count > 0 ? Vo2.Times[^1] - Vo2.Times[0] : 0;
        if (seconds is < ShortestSeconds or > LongestSeconds)
        {
            throw RefusalException.BadData(
                seconds < ShortestSeconds ? "TOO_SHORT" : "TOO_LONG",
                $"There are {seconds:N0} s of VO2, and an incremental test takes from a minute to six hours. "
                + "Check the unit of time, and any `start` and `end`.");
        }

        Gaps = GapRule.Scaled(Vo2.UsualInterval(), intervals: 3, leastSeconds: 20);
        var middles = Interpolation.Grid(Vo2.Times[0] + BinSeconds / 2, BinSeconds, (int)(seconds / BinSeconds));
        var means = new Resampler { Aperture = Aperture.CentredStep, Gaps = Gaps }
            .Resample(Vo2, new(middles[0], BinSeconds, middles.Length));
        BinTimes = [.. middles.Where((_, i) => double.IsFinite(means[i]))];
        if (BinTimes.Length * BinSeconds < ShortestSeconds / 2)
        {
            throw RefusalException.BadData("TOO_SHORT", "VO2 is nearly all gaps. Check the file, and any exclusions.");
        }

        if (options.Work is not "")
        {
            input.Require(options.Work);
        }
    }

    public Series Vo2 { get; }

    public GapRule Gaps { get; }

    /// <summary>The middles of the bins that have VO2.</summary>
    public double[] BinTimes { get; }

    public IEnumerable<Series> All => Needs(options).All.Select(Find).OfType<Series>();

    public static ChannelNeeds Needs(RampOptions options)
    {
        string[] required = options.Work is "" or "vo2" ? ["vo2"] : ["vo2", options.Work];
        return new(required, [.. Optional.Except(required)])
        {
            Traits = (options.HasMass ? default : SubjectTraits.Mass) | (options.HasAge ? default : SubjectTraits.Age),
        };
    }

    /// <summary>Null where it is missing, or is only the zeros of a sensor that was not connected.</summary>
    public Series? Find(string name) =>
        input.Find(name) is { } whole && Trimmed(whole) is var series && series.Values.Any(value => value != 0)
            ? series
            : null;

    /// <summary>Its means over time at <see cref="BinTimes"/>.</summary>
    public Series Binned(Series series)
    {
        var means = new Resampler { Aperture = Aperture.CentredStep };
        double[] values = [.. BinTimes.Select(time => means.Resample(series, new(time, BinSeconds, 1))[0])];
        return series with { Times = BinTimes, Values = values };
    }

    /// <summary>Null unless it was measured all through the climb, since the bins would hold its last value.</summary>
    public Series? Throughout(string name, Climb climb) =>
        Find(name) is { } series && series.Times[0] <= climb.Start + 60 && series.Times[^1] >= climb.End - 30
            ? series
            : null;

    private Series Trimmed(Series series) => series.Between(
        options.HasStart ? options.Start : double.MinValue, options.HasEnd ? options.End : double.MaxValue);
}

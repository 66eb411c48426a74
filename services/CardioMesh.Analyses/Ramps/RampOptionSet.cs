using CardioMesh.Analyses.Options;
using CardioMesh.Core;
using CardioMesh.Kinetics.Ramps;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Ramps;

public sealed class RampOptionSet : OptionSet<RampOptions>
{
    private RampOptionSet()
    {
        Add("average", "Average", "What a peak is the mean of: seconds, as in 30s, or breaths, as in 15b.")
            .Default("30s").Basic();
        Add("threshold_at", "Gas exchange threshold", "The time at which you read the gas exchange threshold.")
            .Time().Otherwise("only proposed").Basic().PerRecording();
        Add("compensation_at", "Respiratory compensation", "The time at which you read respiratory compensation.")
            .Time().Otherwise("only proposed").Basic().PerRecording();
        Add("effort", "Effort", "Whether the test went on to exhaustion.")
            .Choices(Effort.Maximal, Effort.StoppedEarly).Otherwise("judged from its end").PerRecording();
        Add("start", "Start", "Leave out what comes before this time.").Time().PerRecording();
        Add("end", "End", "Leave out what comes after this time, such as a second bout.").Time().PerRecording();
        Add("response_time", "Response time", "How far VO2 lags the work rate.").Seconds(0, 120).Default(40);
        Add("heavy_share", "Heavy share", "How far a heavy step lies from the threshold towards the peak.")
            .Range(0, 100, "%").Default(50);
        Add("work", "Work rate", "The channel of the work rates.").Otherwise("speed if it rises, or else power");
        Add("mass", "Mass", "Gives the peak for each kilogram.").Range(1, 500, "kg").Otherwise("the subject's").Basic();
        Add("age", "Age", "Lets heart rate help to judge the effort.").Range(1, 120, "years")
            .Otherwise("the subject's");
    }

    public static RampOptionSet Instance { get; } = new();

    protected override void CheckTogether(RampOptions options)
    {
        PeakAverage.Parse(options.Average);
        OptionCheck.Require(
            !options.HasStart
                || !options.HasEnd || options.Start < options.End, "end", "`end` must come after `start`.");
    }
}

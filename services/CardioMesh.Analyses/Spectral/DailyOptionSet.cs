using CardioMesh.Analyses.Options;
using CardioMesh.V1;
using static CardioMesh.Core.OptionCheck;

namespace CardioMesh.Analyses.Spectral;

public sealed class DailyOptionSet : OptionSet<DailyOptions>
{
    private DailyOptionSet()
    {
        Add("mass", "Mass", "Body mass, for METs and to predict VO2.")
            .Range(1, 500, "kg").Otherwise("the file's or the subject's").Basic();
        Add("input", "Input", "The hip acceleration.").Default(_ => "acc", "acc, or else the raw axes").Basic();
        Add("output", "Output", "The channel that responds.").Otherwise("VO2, which is predicted if need be").Basic();
        Add("scale", "Scale", "The g in one count, for acceleration in counts.").Range(1e-9, 1000, "g").Basic();
        Add("window", "Window", "The windows' length.").Seconds(200, 1000).Whole().Default(600)
            .OnlyIf(o => !o.SearchWindow, "`search_window` is left out");
        Add("search_window", "Search the window", "Take the longest of 200 to 1,000 s that fills every frequency.");
        Add("threshold", "Threshold", "What counts as active, and as excited.")
            .Range(1e-6, 10, "g").Default(0.05).PerRecording();
        Add("day_start", "Start of the day", "When a day begins.")
            .Time().Default(_ => 0, "midnight in a file with clock times; otherwise 0");
        Add("max_gap", "Longest gap", "The longest time between samples to bridge.").Seconds(1, 1000).Otherwise("20");
        Add("until", "Until", "Leave out the samples from then on.").Time();
        Add("prts_shift", "Shift to a PRTS", "Also show MNG less the 16 points by which it exceeded a PRTS's.");
        Add("raw_axes", "From raw axes", "Derive the input from acc_x, acc_y and acc_z. Needed in a plan.");
    }

    public static DailyOptionSet Instance { get; } = new();

    protected override void CheckTogether(DailyOptions options)
    {
        Require(options.Input != options.Output, "output", "`input` and `output` are the same. Name two channels.");
        Require(
            !options.RawAxes || options is { Input: "acc", HasScale: false },
            "raw_axes",
            "`raw_axes` gives the input, in g. Leave out `input` and `scale`.");
    }
}

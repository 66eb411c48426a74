using CardioMesh.Analyses.Options;
using CardioMesh.V1;
using static CardioMesh.Core.OptionCheck;
using static CardioMesh.Fir.FirParameters;

namespace CardioMesh.Analyses.Fir;

public sealed class FirOptionSet : OptionSet<FirOptions>
{
    private const string WithKernel = "`estimator` is kernel or kernel-l1";

    private FirOptionSet()
    {
        AddData();
        AddEstimator();
    }

    public static FirOptionSet Instance { get; } = new();

    /// <summary>The options that set the decay, which a cohort chooses for itself.</summary>
    public static IReadOnlyList<string> NotForCohorts { get; } = ["decay", "preset", "tuning", "ridge_weights"];

    protected override void CheckTogether(FirOptions options)
    {
        Require(
            options.Input != options.Output,
            "input",
            $"`input` must name the channel that drives '{options.Output}', such as power or speed.");
        Require(
            options is not { HasStart: true, HasEnd: true } || options.End >= options.Start,
            "end",
            $"`end` is {options.End}, before `start`. Give a later time.");
        Require(
            options.Median % 2 == 1 || options.Median == 0,
            "median",
            $"`median` is {options.Median}. Give an odd number of steps.");
        Require(
            options.RidgeWeights.Count == 0 || options.RidgeWeights.Count == options.Order,
            "ridge_weights",
            $"`ridge_weights` takes one number for each of the {options.Order} lags.");
        if (options.Preset is not "")
        {
            Require(
                options.Tuning is "likelihood",
                "preset",
                "`preset` and `tuning` simulation both set the scale and decay. Leave out one.");
            Adopt(options, PublishedScale, Presets[options.Preset]);
        }
    }

    private static bool HasKernel(FirOptions options) => options.Estimator is "kernel" or "kernel-l1";

    private void AddData()
    {
        Add("input", "Input", "The driving channel, such as power, speed or direction.")
            .Otherwise("the first usual one that varies").Basic();
        Add("output", "Output", "The responding channel.").Default("vo2").Basic();
        Add("step", "Step", "The grid's spacing.").Seconds(1e-6, 1e6).Default(1);
        Add("holdout", "Holdout", "Test on this time at the end, and do not fit it.").Seconds().Basic();
        Add("start", "Start", "Ignore the output before this time.").Time().PerRecording();
        Add("end", "End", "Ignore the output after this time.").Time().PerRecording();
        Add("drop_initial", "Drop initial rows", "Drop the rows that depend on input before the record.");
        Add("input_before", "Input before the record", "The level at which the input had rested.")
            .Range(-LargestValue, LargestValue).Otherwise("its first value");
        Add("initial_state", "Initial state", "Whether the output had settled when the record began.")
            .Choices("unknown", "steady")
            .Default(o => o.HasInputBefore ? "steady" : "unknown", "unknown; steady if the input before is given")
            .OnlyIf(o => !o.DropInitial, "`drop_initial` is left out");
        Add("input_shape", "Input between samples", "Whether the input ramps, or is held as set points are.")
            .Choices("linear", "held").Otherwise("judged from its times");
        Add("max_gap", "Longest gap", "A longer pause is missing data.").Seconds(1e-6).Otherwise("ten intervals");
        Add("median", "Median filter", "Filter the output over this odd number of steps.").Range(1, 1001);
        Add("per_kg", "Per kg", "Divide the output by the subject's mass.").Default(o => o.HasMass, "");
        Add("mass", "Mass", "Divide the output by this mass.").Range(MinMass, MaxMass, "kg");
    }

    private void AddEstimator()
    {
        Add("estimator", "Estimator", "How the response is regularised.")
            .Choices("kernel", "kernel-l1", "ridge", "ls").Default("kernel").Basic();
        Add("kernel", "Kernel", "The prior on the response's shape.")
            .Choices([.. KernelNames, "auto"]).Default("ss").OnlyIf(HasKernel, WithKernel).Basic();
        Add("ridge_weights", "Ridge weights", "The penalty on each lag.").Range(1e-30, 1e30).Otherwise("all 1")
            .OnlyIf(o => o.Estimator is "ridge", "`estimator` is ridge");
        Add("order", "Order", "The response's length in lags.").Range(1, int.MaxValue).Basic()
            .Default(o => o.RidgeWeights.Count > 0 ? o.RidgeWeights.Count : null, "300; less for short records");
        Add("preset", "Preset", "A published scale and decay.")
            .Choices([.. Presets.Keys]).OnlyIf(HasKernel, WithKernel);
        Add("tuning", "Tuning", "How the scale and decay are chosen.")
            .Choices("likelihood", "simulation").Default("likelihood")
            .OnlyIf(o => o.Kernel is "ss" or "tc" or "di", "`kernel` is ss, tc or di", keepDefault: true);
        Add("scale", "Scale", "The kernel's factor, c.")
            .Flags("--scale", "--c").Range(MinWeight, MaxWeight).Otherwise("tuned").OnlyIf(HasKernel, WithKernel);
        Add("decay", "Decay", "The kernel's decay per step, lambda.")
            .Flags("--decay", "--lambda").Range(MinDecay, MaxDecay).Otherwise("tuned").OnlyIf(HasKernel, WithKernel);
        Add("correlation", "Correlation", "The kernel's correlation per step, rho.")
            .Flags("--correlation", "--rho").Range(-1, 1).Otherwise("tuned")
            .OnlyIf(o => o.Kernel is "dc" or "auto", "`kernel` is dc or auto");
        Add("gamma", "Gamma", "The quadratic penalty's weight.").Range(MinWeight, MaxWeight).Otherwise("tuned")
            .OnlyIf(o => o.Estimator is not "ls", "`estimator` has a penalty");
        Add("alpha", "Alpha", "The L1 penalty's weight.").Range(0, MaxWeight).Otherwise("from the data")
            .OnlyIf(o => o.Estimator is "kernel-l1", "`estimator` is kernel-l1");
    }
}

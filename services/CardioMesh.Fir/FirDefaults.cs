using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.Fir.Kernels;
using CardioMesh.Fir.Preparation;
using CardioMesh.V1;
using static CardioMesh.Fir.OptionChecks;

namespace CardioMesh.Fir;

/// <summary>
/// Fills in the defaults of <see cref="FirOptions"/>, and refuses options that no data could satisfy.
/// </summary>
public static class FirDefaults
{
    internal const int LongestDefaultOrder = 300;
    internal const double PublishedScale = 200;
    internal const double MinMass = 1, MaxMass = 1000;
    internal const double MinDecay = 1e-6, MaxDecay = 1 - 1e-10;
    internal const double MinWeight = 1e-100, MaxWeight = 1e100;

    /// <summary>The decays per second of Yu et al. (2020).</summary>
    internal static readonly Dictionary<string, double> Presets = new() { ["simulation"] = 0.987, ["stairs"] = 0.998 };

    /// <summary>A copy with every default set that does not depend on the data.</summary>
    /// <param name="limits">Those of whoever will compute. Default: the order is not limited.</param>
    public static FirOptions Complete(FirOptions? given, Limits? limits = null)
    {
        var options = given?.Clone() ?? new FirOptions();
        CompleteData(options);
        CompleteEstimator(options);
        CheckOrder(options, limits);
        if (options.Preset is not "")
        {
            Adopt(options, PublishedScale, Presets[options.Preset]);
        }

        return options;
    }

    /// <summary>Sets the scale and the decay where they are not given.</summary>
    internal static void Adopt(FirOptions options, double scale, double decayPerSecond)
    {
        options.Scale = options.HasScale ? options.Scale : scale;
        options.Decay = options.HasDecay ? options.Decay : PerStep(decayPerSecond, options.Step);
    }

    internal static string OutputOf(FirOptions options) => options.Output is "" ? "vo2" : options.Output;

    internal static double PerStep(double decayPerSecond, double step) =>
        Math.Clamp(Math.Pow(decayPerSecond, step), MinDecay, MaxDecay);

    private static void CompleteData(FirOptions options)
    {
        const double maxSeconds = SignalValidation.MaxSeconds;
        options.Output = OutputOf(options);
        if (options.Input is "" || options.Input == options.Output)
        {
            throw RefusalException.BadOption(
                "input", $"--input must name the channel that drives '{options.Output}', such as power or speed.");
        }

        options.Step = options.HasStep ? options.Step : 1;
        options.InputShape = Choice("input_shape", options.InputShape, "", "linear", "held");
        options.PerKg |= options.HasMass;
        Within("step", true, options.Step, 1e-6, 1e6);
        Within("holdout", true, options.Holdout, 0, maxSeconds);
        Within("start", options.HasStart, options.Start, -maxSeconds, maxSeconds);
        Within("end", options.HasEnd, options.End, options.HasStart ? options.Start : -maxSeconds, maxSeconds);
        Within("max_gap", options.HasMaxGap, options.MaxGap, 1e-6, maxSeconds);
        Within("input_before", options.HasInputBefore, options.InputBefore, -FirChannels.Largest, FirChannels.Largest);
        Within("mass", options.HasMass, options.Mass, MinMass, MaxMass);
        if (options.Median is < 0 or > 1001 || (options.Median > 0 && options.Median % 2 == 0))
        {
            throw RefusalException.BadOption(
                "median", $"--median is {options.Median}. Give an odd number of steps, up to 1001.");
        }
    }

    private static void CompleteEstimator(FirOptions options)
    {
        const string kernelEstimator = "--estimator kernel or kernel-l1";
        options.Estimator = Choice("estimator", options.Estimator, "kernel", "kernel-l1", "ridge", "ls");
        options.Tuning = Choice("tuning", options.Tuning, "likelihood", "simulation");
        options.Preset = Choice("preset", options.Preset, ["", .. Presets.Keys]);
        var hasKernel = options.Estimator is "kernel" or "kernel-l1";

        // Scripts name a kernel while they go through the estimators, so that alone is no fault.
        var kernel = Choice("kernel", options.Kernel, [.. Kernel.Names, "auto"]);
        options.Kernel = hasKernel ? kernel : "";
        OnlyWith("preset", options.Preset is not "", hasKernel, kernelEstimator);
        OnlyWith("preset", options.Preset is not "", options.Tuning == "likelihood", "--tuning likelihood");
        OnlyWith(
            "tuning", options.Tuning == "simulation", options.Kernel is "ss" or "tc" or "di", "--kernel ss, tc or di");
        OnlyWith("scale", options.HasScale, hasKernel, kernelEstimator);
        OnlyWith("decay", options.HasDecay, hasKernel, kernelEstimator);
        OnlyWith("correlation", options.HasCorrelation, options.Kernel is "dc" or "auto", "--kernel dc or auto");
        OnlyWith("gamma", options.HasGamma, options.Estimator != "ls", "an --estimator that has a penalty");
        OnlyWith("alpha", options.HasAlpha, options.Estimator == "kernel-l1", "--estimator kernel-l1");
        OnlyWith("ridge_weights", options.RidgeWeights.Count > 0, options.Estimator == "ridge", "--estimator ridge");
        Within("scale", options.HasScale, options.Scale, MinWeight, MaxWeight);
        Within("gamma", options.HasGamma, options.Gamma, MinWeight, MaxWeight);
        Within("alpha", options.HasAlpha, options.Alpha, 0, MaxWeight);
        Within("decay", options.HasDecay, options.Decay, MinDecay, MaxDecay);
        Within("correlation", options.HasCorrelation, options.Correlation, -1, 1);
    }

    private static void CheckOrder(FirOptions options, Limits? limits)
    {
        if (options.RidgeWeights.Count > 0)
        {
            options.Order = options.HasOrder ? options.Order : options.RidgeWeights.Count;
            if (options.RidgeWeights.Count != options.Order
                || !options.RidgeWeights.All(weight => weight is >= 1e-30 and <= 1e30))
            {
                throw RefusalException.BadOption(
                    "ridge_weights",
                    $"--ridge-weights takes one number from 1e-30 to 1e30 for each of the {options.Order} lags.");
            }
        }

        if (options.HasOrder && options.Order < 1)
        {
            throw RefusalException.BadOption("order", $"--order is {options.Order}. Give a number of lags, 1 or more.");
        }

        if (options.Order > limits?.MaxFirOrder)
        {
            throw RefusalException.OverLimit(
                $"The order is {options.Order:N0}", nameof(limits.MaxFirOrder), limits.MaxFirOrder);
        }
    }
}

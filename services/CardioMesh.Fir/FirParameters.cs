using CardioMesh.Fir.Kernels;
using CardioMesh.V1;

namespace CardioMesh.Fir;

/// <summary>The ranges in which the arithmetic holds, and the hyperparameters of Yu et al. (2020).</summary>
public static class FirParameters
{
    public const double MinMass = 1, MaxMass = 1000;
    public const double MinDecay = 1e-6, MaxDecay = 1 - 1e-10;
    public const double MinWeight = 1e-100, MaxWeight = 1e100;
    public const double LargestValue = Preparation.FirChannels.Largest;
    public const double PublishedScale = 200;
    public const int SimulatedSystems = 20, SimulationSeed = 1;

    internal const int LongestDefaultOrder = 300;

    public static IReadOnlyList<string> KernelNames => Kernel.Names;

    public static IReadOnlyList<string> Inputs => Preparation.FirChannels.Inputs;

    /// <summary>Decays per second.</summary>
    public static Dictionary<string, double> Presets => new() { ["simulation"] = 0.987, ["stairs"] = 0.998 };

    public static double[] SimulatedScales => [100, 200, 300];

    public static double[] SimulatedDecays => [0.95, 0.987, 0.99];

    /// <summary>Sets the scale and the decay where they are not given.</summary>
    public static void Adopt(FirOptions options, double scale, double decayPerSecond)
    {
        options.Scale = options.HasScale ? options.Scale : scale;
        options.Decay = options.HasDecay ? options.Decay : PerStep(decayPerSecond, options.Step);
    }

    internal static double PerStep(double decayPerSecond, double step) =>
        Math.Clamp(Math.Pow(decayPerSecond, step), MinDecay, MaxDecay);
}

using CardioMesh.Analyses.Options;
using CardioMesh.V1;
using static CardioMesh.Fir.FirParameters;

namespace CardioMesh.Analyses.Fir;

public sealed class SimulationTuningOptionSet : OptionSet<TuneFirBySimulationRequest>
{
    internal const int MaxGridValues = 30;

    private SimulationTuningOptionSet()
    {
        Add("kernel", "Kernel", "The prior on the response's shape.").Choices("ss", "tc", "di").Default("ss");
        Add("scales", "Scales", "The scales to try.")
            .Range(MinWeight, MaxWeight).AtMost(MaxGridValues).Default(SimulatedScales);
        Add("decays", "Decays", "The decays per second to try.")
            .Range(MinDecay, MaxDecay).AtMost(MaxGridValues).Default(SimulatedDecays);
        Add("gamma", "Gamma", "The penalty's weight.")
            .Range(MinWeight, MaxWeight).Otherwise("the noise's mean variance");
        Add("systems", "Systems", "How many to simulate.").Range(1, 1000).Default(SimulatedSystems);
        Add("seed", "Seed", "The seed of the random numbers.").Default(SimulationSeed);
    }

    public static SimulationTuningOptionSet Instance { get; } = new();
}

public sealed class CohortTuningOptionSet : OptionSet<TuneFirOnCohortRequest>
{
    private CohortTuningOptionSet()
    {
        Add("decays", "Decays", "The decays per step to try.").Range(MinDecay, MaxDecay)
            .AtMost(SimulationTuningOptionSet.MaxGridValues).Otherwise("five from 0.9975 to 0.999");
        Add("min_fit_percent", "Least fit", "A recording that fits worse has no vote.")
            .Flags("--min-fit").Range(-1e6, 100, "%").Default(60);
    }

    public static CohortTuningOptionSet Instance { get; } = new();
}

public sealed class TuningComparisonOptionSet : OptionSet<CompareFirTuningsRequest>
{
    private TuningComparisonOptionSet()
    {
        Add("first", "First tuning", "One of simulation, stairs and likelihood, or a decay.").Default("simulation");
        Add("second", "Second tuning", "The tuning to compare with it.").Default("stairs");
        Add("recovery", "Recovery", "The onset's end.").Time().Otherwise("when the input falls");
    }

    public static TuningComparisonOptionSet Instance { get; } = new();
}

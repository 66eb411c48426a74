using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Gait;
using CardioMesh.Core.Signals;
using CardioMesh.Fir.Bands;
using CardioMesh.Fir.Cohorts;
using CardioMesh.Fir.Preparation;
using CardioMesh.Fir.Results;
using CardioMesh.Fir.Tuning;
using CardioMesh.V1;

namespace CardioMesh.Fir;

/// <summary>
/// The response of one channel to another, with no model order assumed. A response depends on its request alone.
/// </summary>
/// <remarks>
/// Options come checked and with their defaults. A <see cref="RefusalException"/> says why the data give no fit.
/// </remarks>
public sealed class FirAnalysis(Limits limits)
{
    public const string Name = "fir";

    /// <summary>Raise it whenever the same request could give another answer.</summary>
    public const int Version = 2;

    public IdentifyFirResponse Identify(SignalSet? signals, FirOptions options, CancellationToken cancellation)
    {
        limits.CheckFirOrder(options.Order);
        var isInputNamed = options.Input is not "";
        var channels = FirChannels.Select(signals, options, limits);
        var data = Alignment.Prepare(channels, options, FirMemory.OfIdentification, limits, cancellation);
        if (!isInputNamed)
        {
            data.Notices.Note(InputChoice.Code, InputChoice.Describe(options.Input));
        }

        if (!channels.FromCues && !signals.HasOne(options.Input))
        {
            RawAxes.NoteDerived(options.Input, data.Notices);
        }

        if (options.Tuning == "simulation")
        {
            var tuned = SimulationTuning.For(options, cancellation);
            FirParameters.Adopt(options, tuned.Scale, tuned.Decay);
        }

        var response = FirResponses.Of(channels, data, options, cancellation);
        response.Provenance = Provenance(InputHash.Of(channels.Input, channels.Output));
        response.Provenance.Seed = NoiseEstimation.Seed;
        return response;
    }

    public static TuneFirBySimulationResponse TuneBySimulation(
        TuneFirBySimulationRequest request, CancellationToken cancellation)
    {
        var response = SimulationTuning.Run(request, cancellation);
        response.Provenance = Provenance(inputHash: "");
        response.Provenance.Seed = response.Options.Seed;
        return response;
    }

    public TuneFirOnCohortResponse TuneOnCohort(
        TuneFirOnCohortRequest request, FirOptions options, CancellationToken cancellation)
    {
        var cohort = new Cohort(request.Recordings, options, limits, cancellation);
        var response = CohortTuning.Run(cohort, request);
        response.Provenance = Provenance(cohort.Hash());
        return response;
    }

    public CompareFirTuningsResponse CompareTunings(
        CompareFirTuningsRequest request, FirOptions options, CancellationToken cancellation)
    {
        var cohort = new Cohort(request.Recordings, options, limits, cancellation);
        var response = TuningComparison.Run(cohort, request);
        response.Provenance = Provenance(cohort.Hash());
        return response;
    }

    private static Provenance Provenance(string inputHash) =>
        new() { Algorithm = Name, AlgorithmVersion = Version, InputHash = inputHash };
}

using CardioMesh.Reports;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Fir;

public static class SimulationTuningReport
{
    private const string Title = "Tuning by simulation";

    public static Report Of(TuneFirBySimulationResponse response) => new(Title)
    {
        Figure = CandidateViews.Figure(
            "The mean fit of the true impulse response.", response.Candidates, response.Decay),
        Tables =
        [
            CandidateViews.Table(
                $"Best on simulated systems: --scale {response.Scale} --decay {response.Decay}", response.Candidates),
        ],
        Methods =
            $"{response.Options.Systems} first-order systems (gain 5 to 15, time constant 15 to 25 s) were simulated "
            + "under a stairs-like input with white noise at 1 dB SNR. Each impulse response was estimated with the "
            + $"{FirMethods.KernelName(response.Options.Kernel)} kernel at γ = {response.Options.Gamma:G4}, and the "
            + "scale and decay of best mean fit to the true responses were chosen.",
    };
}

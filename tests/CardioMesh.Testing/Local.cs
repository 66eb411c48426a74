using CardioMesh.Analyses;
using CardioMesh.Core;
using CardioMesh.V1;

namespace CardioMesh.Testing;

/// <summary>The analysis services in this process, as a command without a server calls them.</summary>
public static class Local
{
    private static readonly LocalInvoker Invoker = new(Limits.Default);

    public static KineticsService.KineticsServiceClient Kinetics { get; } = new(Invoker);

    public static FirService.FirServiceClient Fir { get; } = new(Invoker);

    public static RampService.RampServiceClient Ramp { get; } = new(Invoker);

    public static StairsService.StairsServiceClient Stairs { get; } = new(Invoker);

    public static SpectralService.SpectralServiceClient Spectral { get; } = new(Invoker);

    public static DailyService.DailyServiceClient Daily { get; } = new(Invoker);

    public static PredictionService.PredictionServiceClient Prediction { get; } = new(Invoker);

    public static TiltService.TiltServiceClient Tilt { get; } = new(Invoker);
}

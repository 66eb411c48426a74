using CardioMesh.Core.Protocols;
using CardioMesh.Core.Signals;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Benchmarks;

/// <summary>Requests that take much memory or time.</summary>
internal static class LargeAnalyses
{
    public delegate void Call(CallInvoker services, CallOptions call);

    /// <summary>Each request is made when its turn comes, so that only one is held.</summary>
    public static IEnumerable<(string Work, Call Call)> All()
    {
        yield return ("fir, 14 samples on a million rows", Fir(14, 1e6, order: 300));
        yield return ("fir, order 2,000 on 6,000 rows", Fir(6000, 6000, order: 2000));
        yield return ("kinetics, 100,000 samples", Kinetics(100_000, new() { Duration = 240 }));
        yield return (
            "kinetics, averaged and interpolated over 50,000 s",
            Kinetics(2000, new() { Duration = 5e4, Interpolate = true, MovingAverage = 100 }));
        yield return ("kinetics, piecewise by 100,000 draws", Kinetics(120, Stochastic()));
        yield return ("kinetics plan, a million breaths", Plan());
        yield return ("mng, a million seconds", Mng());
        yield return ("daily, a million seconds", Daily());
        yield return ("beats, two million samples", Beats());
        yield return ("tilt, a test span of a million seconds", Tilt());
        yield return ("tilt simulation, a million seconds", TiltSimulation());
        yield return ("vo2 prediction, 900,000 rows", Prediction());
        yield return ("vo2 validation, 900,000 rows", Validation());
    }

    private static Call Fir(int count, double seconds, int order)
    {
        var signals = Sampled(count, 0, seconds, ("power", Level), ("vo2", time => 500 + 10 * Level(time)));
        return (services, call) => new FirService.FirServiceClient(services).IdentifyFir(
            new() { Signals = signals, Options = new() { Order = order } }, call);

        double Level(double time) => 50 + 100 * (Math.Floor(5.5 * time / seconds) % 2);
    }

    private static Call Kinetics(int count, KineticsOptions options)
    {
        var rise = new FirstOrder(Gain: 1000, Tau: options.Duration / 8, Delay: 12);
        var signals = Sampled(count, -100, options.Duration, ("vo2", time => 800 + rise.StepAt(time)));
        options.Onsets.Add(0);
        options.TauBounds = new() { Low = 1, High = options.Duration };
        return (services, call) => new KineticsService.KineticsServiceClient(services).FitKinetics(
            new() { Signals = signals, Options = options }, call);
    }

    private static KineticsOptions Stochastic() =>
        new() { Duration = 360, Model = "piecewise", Search = "stochastic", Draws = 100_000 };

    private static Call Plan() => (services, call) => new KineticsService.KineticsServiceClient(services)
        .PlanRepeats(new() { Amplitude = 1000, NoiseSd = 100, Duration = 1e4, BreathInterval = 0.01 }, call);

    private static Call Mng()
    {
        var signals = Sampled(1_000_000, 0, 1e6, ("power", Level), ("vo2", time => 500 + 10 * Level(time - 20)));
        return (services, call) => new SpectralService.SpectralServiceClient(services).ComputeMng(
            new() { Signals = signals }, call);

        static double Level(double time) => 25 + 75 * Pseudorandom.Prbs.LevelAt(time);
    }

    private static Call Daily()
    {
        var signals = Worn(1_000_000, 1e6);
        return (services, call) => new DailyService.DailyServiceClient(services).AnalyzeDaily(
            new() { Signals = signals }, call);
    }

    private static Call Beats()
    {
        var signals = Sampled(
            2_000_000, 0, 2e4, ("bp", time => 80 + 60 * Math.Exp(-4 * (time % 1)) * Math.Min(1, 8 * (time % 1))));
        return (services, call) => new TiltService.TiltServiceClient(services).DetectBeats(
            new() { Signals = signals }, call);
    }

    private static Call Tilt()
    {
        var signals = Sampled(200_000, 0, 1e6, ("hr", time => time is > 310 and < 460 ? 90 : 70));
        var options = new TiltOptions { Angles = { 70 }, Events = { 300, 320, 450, 470 }, Window = { 240, 540 } };
        return (services, call) => new TiltService.TiltServiceClient(services).IdentifyTilt(
            new() { Signals = signals, Options = options }, call);
    }

    private static Call TiltSimulation()
    {
        var model = new TiltModel { Input = "angle", Output = "hr", A = { -0.9 }, B = { 1 }, Gain = new() };
        return (services, call) => new TiltService.TiltServiceClient(services).SimulateTilt(
            new() { Signals = Sampled(2, 0, 1e6, ("angle", time => 7e-5 * time)), Models = { model } }, call);
    }

    private static Call Prediction()
    {
        var signals = Worn(30_000, 9e5);
        return (services, call) => new PredictionService.PredictionServiceClient(services).PredictVo2(
            new() { Signals = signals }, call);
    }

    private static Call Validation()
    {
        var recordings = "abc".Select(name => new Vo2Recording { Subject = $"{name}", Signals = Worn(600, 3e5) });
        return (services, call) => new PredictionService.PredictionServiceClient(services).ValidateVo2(
            new() { Recordings = { recordings }, Options = new() { Features = { "hr" }, MaxGap = 600 } }, call);
    }

    private static SignalSet Worn(int count, double seconds) => Sampled(
        count,
        0,
        seconds,
        ("hr", time => 90 + 30 * Math.Sin(time / 900)),
        ("acc", time => 0.3 + 0.2 * Math.Sin(time / 900)),
        ("vo2", time => 1200 + 500 * Math.Sin(time / 900)));

    /// <summary>Evenly spaced samples, with up to 1% of noise.</summary>
    private static SignalSet Sampled(
        int count, double from, double to, params (string Name, Func<double, double> At)[] channels)
    {
        var (times, random) = (Interpolation.Grid(from, (to - from) / (count - 1), count), new Random(1));
        var series = channels.Select(channel => new Series(
            channel.Name, "", times, Array.ConvertAll(times, t => channel.At(t) * (1 + random.NextDouble() / 100))));
        return new() { Subject = new() { Mass = 70 }, Channels = { series.Select(each => each.ToSignal()) } };
    }
}

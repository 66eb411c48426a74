using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.EndToEnd.Tests.ReleasedInterface;
using CardioMesh.Formats;
using CardioMesh.V1;

namespace CardioMesh.EndToEnd.Tests.Definitions;

/// <summary>For each analysis, a simulated recording on which every option can matter, and a value of each.</summary>
/// <param name="Always">Options without which there is no answer.</param>
/// <param name="Values">
/// Each as <c>FIELD=TEXT</c>, followed after spaces by the options that it needs to have an effect. Those that
/// only choose the part of the recording on which it matters start with <c>@</c>.
/// </param>
internal sealed record OptionExamples(Func<SignalSet> Signals, string Always, params string[] Values)
{
    private const string Stochastic = "model=piecewise search=stochastic phase_count=2";

    public static Dictionary<string, OptionExamples> Of { get; } = new()
    {
        ["ramp"] = new(
            () => Read("ramp1.csv", mass: 70).WithCopy("power", "load", watts => watts / 2), "", "average=15b",
            "threshold_at=400", "compensation_at=600", "effort=stopped-early", "start=300", "end=700",
            "response_time=20", "heavy_share=30", "work=load", "mass=80", "age=1 @end=640"),
        ["kinetics"] = new(
            Steps, "", "onsets=360", "channel=hr", "model=bi", "direction=off", "preset=whippr @onsets=360",
            "onset_from=markers", "onset_marker=go", "step_watts=100", "target_half_width=0.5",
            "start_rule=turning-point", "end_rule=tau-drift", "phase1=30", "baseline=60", "duration=200",
            "keep_errant=true", "moving_average=5", "interpolate=true", "ensemble=true", "bin=10",
            "exclude=400-450", "tau_bounds=5,10", "delay_bounds=15,16",
            "slow_tau_bounds=20,30 model=bi", "slow_delay_bounds=150,160 model=bi", "phase1_tau_bounds=2,3 model=tri",
            "phase1_delay_bounds=4,5 model=tri", "phase_count=1 model=piecewise",
            "search=stochastic model=piecewise phase_count=2", $"draws=2 {Stochastic}", $"seed=7 draws=3 {Stochastic}"),
        ["fir"] = new(
            () => Read("run1.csv", mass: 70), "input=speed order=60", "input=hr", "output=hr", "step=2", "holdout=100",
            "start=100", "end=600", "drop_initial=true", "input_before=0", "input_shape=held", "max_gap=100",
            "initial_state=steady", "median=5", "per_kg=true", "mass=80", "estimator=ls", "kernel=tc",
            "ridge_weights=1,1e6,1 estimator=ridge order=3", "order=40", "preset=stairs", "tuning=simulation",
            "scale=1", "decay=0.5", "correlation=0.1 kernel=dc", "gamma=1", "alpha=5000 estimator=kernel-l1"),
        ["stairs"] = new(
            () => Read("stairs1.csv", age: 30).WithCopy("hr", "watch", rate => rate + 5), "", "age=60", "max_hr=170",
            "upper=70", "lower=65", "channel=watch"),
        ["mng"] = new(
            Prbs, "", "input=acc", "output=hr", "period=451", "starts=650", "periods=1", "band=common", "harmonics=2-3",
            "max_gap=90 @output=patchy", "skip_gaps=true @output=patchy", "until=1200", "twin=true",
            "twin_source=800,750,35",
            "speed_calibration=75:2.9,135:5.8 input=speed", "raw_axes=true input=acc"),
        ["daily"] = new(
            Prbs, "", "mass=75", "input=speed scale=0.1", "output=hr", "scale=2", "window=500", "search_window=true",
            "threshold=0.2", "day_start=700", "max_gap=1", "until=1300", "prts_shift=true threshold=0.001",
            "raw_axes=true"),
        ["prediction"] = new(
            Walk, "channels=shirt/hr", "model=hr-acc", "model_file=hr-acc", "mass=90", "channels=watch/hr"),
        ["beats"] = new(() => Read("finger1.csv").WithCopy("bp", "arm", mmHg => mmHg + 5), "", "channel=arm"),
        ["tilt"] = new(
            Tilt, "", "input=current", "outputs=hr", "window=250,560", "test=600,900",
            "angles=60 events=300,320,450,470", "events=310,330,450,470 angles=71", "sigmoid=off", "max_poles=1",
            "settling_limit=30", "fes_range=0,100 input=current window=240,540", "preset=published",
            "keep_artefacts=true"),
    };

    private static SignalSet Steps()
    {
        var signals = Read("step1.csv");
        var vo2 = signals.Channels.Single(signal => signal.Name == "vo2");
        vo2.Values[vo2.Times.ToList().FindIndex(time => time > 500)] += 1500;
        signals.Markers.Add([new Marker { Time = 360, Label = "Start Exercise" }, new() { Time = 1080, Label = "go" }]);
        return signals;
    }

    /// <summary>With a walker's channels that follow the power, and a copy of VO2 that has a gap.</summary>
    private static SignalSet Prbs()
    {
        var signals = Read("prbs1.csv").WithCopy("power", "acc", watts => watts / 300)
            .WithCopy("power", "cadence", watts => 50 + watts).WithCopy("power", "speed", watts => watts / 20);
        var (power, vo2) = (signals.Require("power", Limits.Default), signals.Require("vo2", Limits.Default));
        double[] kept = [.. vo2.Times.Where(time => time is < 700 or > 760)];
        var times = Interpolation.Grid(0, 0.04, 25 * 1550);
        double[] bounce = [.. times.Zip(power.At(times), (time, watts) => 1 + watts / 200 * Math.Sin(11 * time))];
        signals.Channels.Add(
        [
            new Series("patchy", vo2.Unit, kept, vo2.At(kept)).ToSignal(),
            new Series("acc_x", "g", times, new double[times.Length]).ToSignal(),
            new Series("acc_y", "g", times, bounce).ToSignal(),
            new Series("acc_z", "g", times, new double[times.Length]).ToSignal(),
        ]);
        return signals;
    }

    /// <summary>With a second source, whose heart rate is read only if it is chosen.</summary>
    private static SignalSet Walk()
    {
        var signals = Read("walk1.csv", mass: 70).WithCopy("hr", "hr", rate => rate + 10);
        signals.Channels[^1].Source = "watch";
        signals.Channels.First(signal => signal.Name == "hr").Source = "shirt";
        return signals;
    }

    private static SignalSet Tilt()
    {
        var signals = Read("tilt1.csv").WithCopy("angle", "current", degrees => degrees / 2);
        var heart = signals.Channels.Single(signal => signal.Name == "hr");
        heart.Values[heart.Values.Count * 2 / 5] *= 2;
        return signals;
    }

    private static SignalSet Read(string name, double mass = 0, double age = 0)
    {
        using var folder = new TemporaryFolder();
        SimulatedFiles.Write(folder, name);
        var signals = SignalFile.Read(folder.PathOf(name), new()).Signals;
        signals.Subject = mass > 0 ? new() { Mass = mass } : age > 0 ? new() { Age = age } : null;
        return signals;
    }
}

internal static class SignalCopies
{
    public static SignalSet WithCopy(this SignalSet signals, string of, string name, Func<double, double> change)
    {
        var original = signals.Require(of, Limits.Default);
        signals.Channels.Add(new Series(name, "", original.Times, [.. original.Values.Select(change)]).ToSignal());
        return signals;
    }
}

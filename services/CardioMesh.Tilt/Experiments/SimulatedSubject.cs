using CardioMesh.Core.Signals;
using CardioMesh.Tilt.Models;
using MathNet.Numerics.Distributions;

namespace CardioMesh.Tilt.Experiments;

/// <summary>
/// A made-up heart rate or pressure with a known response, under respiratory and Mayer waves, slow noise and beat
/// noise. It integrates its own differential equation, so it shares no filter with the models that are fitted to it.
/// </summary>
/// <param name="Gain">For one unit of input, or for a full tilt.</param>
/// <param name="Tau">Seconds: the time constant, or with a damping ratio one over the natural frequency.</param>
public sealed record SimulatedSubject(double Baseline, double Gain, double Tau, double Delay)
{
    private const double Step = 0.05;

    /// <summary>Makes the response second order. It overshoots below 1.</summary>
    public double? Damping { get; init; }

    /// <summary>
    /// The amplitude of the respiratory wave at about 0.25 Hz. The Mayer wave, near 0.1 Hz, has the same.
    /// </summary>
    public double Waves { get; init; } = 2;

    public double SlowSd { get; init; } = 1.5;

    /// <summary>The seconds over which the slow noise forgets itself.</summary>
    public double SlowTau { get; init; } = 20;

    public double BeatSd { get; init; } = 1;

    /// <summary>One value a beat, for as long as the input lasts. An angle acts through the sigmoid.</summary>
    public Series Respond(string name, Series input, Random random)
    {
        var (breathing, mayer) = (Wave(0.2, 0.3), Wave(0.08, 0.12));
        var (times, values) = (new List<double>(), new List<double>());
        var (level, speed, slow, nextBeat) = (Drive(input.Times[0]), 0.0, Noise(SlowSd), input.Times[0]);
        var memory = Math.Exp(-Step / SlowTau);
        for (var time = input.Times[0]; time <= input.Times[^1]; time += Step)
        {
            var firstOrderRate = (Drive(time - Delay) - level) / Tau;
            speed = Damping is { } zeta ? speed + Step * (firstOrderRate - 2 * zeta * speed) / Tau : firstOrderRate;
            level += Step * speed;
            slow = memory * slow + Noise(SlowSd * Math.Sqrt(1 - memory * memory));
            if (time >= nextBeat)
            {
                times.Add(nextBeat);
                values.Add(Baseline + Gain * level + breathing(time) + mayer(time) + slow + Noise(BeatSd));
                nextBeat += 60 / (name == "hr" ? Math.Max(values[^1], 20) : 70);
            }
        }

        return new Series(name, StandardChannels.UnitOf(name) ?? "", [.. times], [.. values]);

        double Noise(double sd) => Normal.Sample(random, 0, sd);

        double Drive(double time) =>
            input.At([time])[0] is var value && input.Name == TableInputs.Angle ? TableInputs.Sigmoid(value) : value;

        Func<double, double> Wave(double slowest, double fastest)
        {
            var (hertz, phase) = (slowest + (fastest - slowest) * random.NextDouble(), random.NextDouble());
            return time => Waves * Math.Sin(2 * Math.PI * (hertz * time + phase));
        }
    }
}

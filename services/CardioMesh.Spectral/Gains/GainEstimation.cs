using CardioMesh.Core.Results;
using CardioMesh.Core.Signals;
using CardioMesh.Core.Spectra;
using CardioMesh.Spectral.Intervals;
using CardioMesh.Spectral.Periods;
using CardioMesh.V1;

namespace CardioMesh.Spectral.Gains;

/// <summary>The gains of the averaged period, MNG, and how sure they are.</summary>
internal sealed class GainEstimation(Schedule schedule, Series input, Series output, Band band, Notices notices)
{
    /// <summary>Hz. Noise is judged up to here: enough harmonics to count on, yet near those that matter.</summary>
    private const double NoiseFrequency = 0.03;

    private const int FewestNoiseHarmonics = 10;

    /// <summary>Seconds between samples from which interpolation costs the highest harmonic about 1%.</summary>
    private const double CoarseInterval = 6;

    /// <summary>At most so many harmonics of a period are computed, for the band or for the noise.</summary>
    public static int MostHarmonics(int period) =>
        Math.Max((int)(NoiseFrequency * period), Math.Min(MngAnalysis.MaxHarmonic, period / 4));

    public ComputeMngResponse Respond(MngOptions options, CancellationToken cancellation)
    {
        var interval = output.UsualInterval();
        CheckSampling(interval);
        var top = (int)(Math.Min(NoiseFrequency, 0.5 / interval) * schedule.Period);
        var harmonics = new Harmonics(schedule.Period, Math.Max(Math.Max(top, FewestNoiseHarmonics), band.Numbers[^1]));
        var (cause, effect) = (Spectrum.Of(input, schedule, harmonics), Spectrum.Of(output, schedule, harmonics));
        var (inputs, outputs) = (cause.Amplitudes(band.Numbers), effect.Amplitudes(band.Numbers));
        var (meanInput, meanOutput) = (schedule.Mean(input), schedule.Mean(output));
        if (Spectrum.IsNil(Math.Min(outputs[0], band.FirstGain(inputs, outputs) * inputs[0]), meanOutput))
        {
            throw Refusals.Flat(output.Name);
        }

        var fit = TransferFit.FirstOrder(cause.Mean, effect.Mean, schedule.Period, cancellation);
        var noise = Noise(cause, effect, fit, band.Sensitivity(inputs, outputs), cancellation);
        var uncertainty = new MngUncertainty(band, inputs, outputs, noise);
        var mng = uncertainty.Mng(notices);
        var phaseLimit =
            EquivalentTau.PhaseLimit(cause.Mean[0], effect.Mean[0], noise.OfSum([1], [1]), schedule.Period);
        return new ComputeMngResponse
        {
            Mng = mng,
            MeanGain = uncertainty.MeanGain(Quotient(output.Unit, input.Unit)),
            EquivalentTau = EquivalentTau.Of(mng, band, inputs, phaseLimit, notices),
            Harmonics = { Describe(cause, effect, noise) },
            Band = { band.Describe(inputs, outputs) },
            MeanPeriod = new()
            {
                Input = { meanInput },
                Output = { meanOutput },
                InputUnit = input.Unit,
                OutputUnit = output.Unit,
            },
            Twin = options.Twin
                ? Twin.Of(options.TwinSource ?? Twin.Fitted(fit, meanInput, meanOutput), meanInput, band, inputs)
                : null,
        };
    }

    /// <summary>Such as <c>mL/min/W</c>, or <c>mL/min/(km/h)</c>.</summary>
    public static string Quotient(string above, string below) =>
        below is "" ? above : $"{(above is "" ? "1" : above)}/{(below.Contains('/') ? $"({below})" : below)}";

    private NoiseSpectrum Noise(
        Spectrum cause, Spectrum effect, TransferFit fit, double[] sensitivity, CancellationToken cancellation)
    {
        var byHarmonic = new double[cause.Mean.Length];
        foreach (var (number, weight) in band.Numbers.Zip(sensitivity))
        {
            byHarmonic[number - 1] = weight;
        }

        var twoPhases = fit.WithQuickPhase(cause.Mean, effect.Mean, cancellation);
        return NoiseSpectrum.Estimate(cause, effect, twoPhases, byHarmonic, cancellation);
    }

    private IEnumerable<Harmonic> Describe(Spectrum cause, Spectrum effect, NoiseSpectrum noise)
    {
        var (firstGain, phase) = ((effect.Mean[0] / cause.Mean[0]).Magnitude, 0.0);
        foreach (var (number, frequency) in band.Numbers.Zip(band.Frequencies))
        {
            var (from, to) = (cause.Mean[number - 1], effect.Mean[number - 1]);
            var error = Math.Sqrt(noise.Variance(number));
            phase += Math.IEEERemainder(double.RadiansToDegrees((to / from).Phase) - phase, 360);
            yield return new Harmonic
            {
                Number = number,
                Frequency = frequency,
                Gain = (to / from).Magnitude,
                Phase = phase,
                NormalizedGain = 100 * (to / from).Magnitude / firstGain,
                InputAmplitude = from.Magnitude,
                OutputAmplitude = to.Magnitude,
                SignalToNoise = to.Magnitude / (Math.Sqrt(2) * error),
                GainStandardError = error / from.Magnitude,
            };
        }
    }

    private void CheckSampling(double interval)
    {
        if (2 * interval * band.Frequencies[^1] >= 1)
        {
            throw Refusals.TooSparse(output.Name, interval, band.Frequencies[^1]);
        }

        if (interval >= CoarseInterval)
        {
            notices.Check(
                "COARSE_SAMPLING",
                $"'{output.Name}' has a sample only every {interval:0.#} s. Unless the input was averaged alike, that "
                + "lowers the higher harmonics and MNG, which the interval does not cover. Export breath by breath.");
        }
    }
}

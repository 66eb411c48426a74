using CardioMesh.Core.Results;
using CardioMesh.Core.Signals;
using CardioMesh.Core.Spectra;
using CardioMesh.Spectral.Periods;
using CardioMesh.V1;

namespace CardioMesh.Spectral.Gains;

/// <summary>
/// Capillary blood flow (VO2 over HHb) and arteriovenous difference (VO2 over cardiac output), by Fick.
/// </summary>
internal static class OxygenDelivery
{
    public static IReadOnlyList<string> ChannelsFor(MngOptions options) =>
        options.Output.Split('/')[^1] is "vo2" or "vo2_kg" ? ["hhb", "cardiac_output"] : [];

    /// <summary>A channel that cannot serve costs a warning, not the MNG.</summary>
    public static void AddTo(
        ComputeMngResponse response, Series[] channels, Schedule schedule, MngOptions options, Notices notices)
    {
        foreach (var channel in channels)
        {
            var (coverage, mean) = (new Coverage(channel, options.MaxGap), schedule.Mean(channel));
            var terms = new Harmonics(schedule.Period, response.Harmonics[^1].Number).Of(mean);
            double[] amplitudes = [.. response.Harmonics.Select(harmonic => terms[harmonic.Number - 1].Magnitude)];
            if (Spectrum.IsNil(amplitudes.Min(), mean) || !schedule.Cuts.All(cut => Covers(coverage, cut.Start)))
            {
                notices.Note(
                    "CHANNEL_NOT_USED",
                    $"'{channel.Name}' is flat or has a gap in the periods, so nothing was derived from it.");
                continue;
            }

            double[] ratios =
                [.. response.Harmonics.Zip(amplitudes, (harmonic, below) => harmonic.OutputAmplitude / below)];
            var ratio = new AmplitudeRatio
            {
                Ratios = { ratios },
                Normalized = { ratios.Select(value => 100 * value / ratios[0]) },
                Unit = GainEstimation.Quotient(response.MeanPeriod.OutputUnit, channel.Unit),
                Mng = NormalizedGain.Mean(ratios),
            };
            if (channel.Name == "hhb")
            {
                response.CapillaryBloodFlow = ratio;
            }
            else
            {
                response.ArteriovenousDifference = ratio;
            }
        }

        bool Covers(Coverage coverage, double start) =>
            coverage.Spans(start, start + schedule.Period) && coverage.GapIn(start, start + schedule.Period) is null;
    }
}

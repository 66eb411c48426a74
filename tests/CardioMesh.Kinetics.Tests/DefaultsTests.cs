using System.IO.Compression;
using System.Xml.Linq;

namespace CardioMesh.Kinetics.Tests;

/// <summary>What someone gets who gives no more options than they must.</summary>
public class DefaultsTests
{
    [Fact]
    public void A_recording_with_nothing_but_breaths_gets_its_onsets_from_them()
    {
        var fit = Fit(Recorded("carts/cosmed-three-steps.xlsx"), new());

        Assert.Equal([360, 1080, 1800], fit.Options.Onsets);
        Assert.Equal(("response", "ONSETS_FROM_RESPONSE"), (fit.OnsetSource, fit.Quality.Notices[0].Code));
    }

    [Theory, InlineData(1), InlineData(2), InlineData(3)]
    public void An_onset_from_the_response_is_never_early_and_a_ramp_has_none(int seed)
    {
        var ramp = new BreathSimulator(100).Simulate(
            "vo2", time => 800 + 4 * Math.Max(time - 180, 0), 0, 900, new Random(seed));

        var fit = Fit(Breaths(Moderate, noise: 100, seed), new KineticsOptions());

        Assert.InRange(fit.Options.Onsets.Single(), 0, 15);
        Assert.Equal("NO_ONSET", Assert.Throws<RefusalException>(() => Fit(ramp, new KineticsOptions())).Reason);
    }

    [Fact]
    public void A_plain_response_under_drifting_noise_is_not_refused_as_flat()
    {
        var drifting = Sampled("hr", time => 80 + Rise(time, 20, 2, 25) + 6 * Math.Sin(time / 15), -20, 240, noise: 1);

        Assert.Equal(20, Fit(drifting, "'channel': 'hr'").Phases[0].Amplitude.Value, 6.0);
    }

    [Fact]
    public void Total_haemoglobin_that_rises_at_once_does_not_cut_a_real_response_short()
    {
        var (o2hb, hhb) = OxysoftTraces();
        var thb = new Series("thb", "µM", hhb.Times, [.. hhb.Values.Zip(o2hb, (a, b) => a + b)]);

        var taus = new[] { Set(hhb), Set(hhb, thb) }
            .Select(signals => Fit(signals, Parse("'channel': 'hhb', 'onsets': [158, 999]")).Phases[0].Tau);

        Assert.All(taus, tau => Assert.True(tau is { Low: >= 10, High: <= 20 }, $"{tau}"));
    }

    [Theory, InlineData("on", true), InlineData("off", false)]
    public void Short_real_recoveries_are_fitted_as_rising_whatever_the_direction(string direction, bool isWrong)
    {
        var options = Parse($"'channel': 'tsi', 'onsets': [370, 735, 1100], 'direction': '{direction}'");

        var fit = Fit(Recorded("devices/moxy.csv"), options);

        Assert.InRange(fit.Phases[0].Amplitude.Value, 35, 55);
        Assert.Equal(isWrong, fit.Quality.Notices.Any(notice => notice.Code == "WRONG_DIRECTION"));
    }

    /// <summary>The sheet's last rows are its samples at 10 Hz: a number, O2Hb and HHb.</summary>
    private static (double[] O2Hb, Series Hhb) OxysoftTraces()
    {
        using var workbook = ZipFile.OpenRead(RealData.PathOf("devices/oxysoft.xlsx"));
        var rows = XDocument.Load(workbook.GetEntry("xl/worksheets/sheet1.xml").Open()).Descendants()
            .Where(element => element.Name.LocalName == "row")
            .TakeLast(20_920)
            .Select(row => row.Elements().Take(3).Select(cell => double.Parse(cell.Value, null)).ToArray())
            .ToList();
        double[] times = [.. rows.Select(row => row[0] / 10)];
        return ([.. rows.Select(row => row[1])], new("hhb", "µM", times, [.. rows.Select(row => row[2])]));
    }
}

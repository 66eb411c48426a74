using CardioMesh.Core;
using CardioMesh.Transfer.Import;
using CardioMesh.V1;

namespace CardioMesh.EndToEnd.Tests;

public sealed class DeviceCommandTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    [Fact]
    public async Task The_Oxysoft_file_as_it_is_gives_the_rise_of_its_HHb()
    {
        var fit = FitKineticsResponse.Parser.ParseJson(await JsonAsync(
            "kinetics", RealData.PathOf("devices/oxysoft.xlsx"), "--channel", "hhb", "--onset", "158,999"));

        Assert.Equal(36, fit.Baseline.Value + fit.Phases[0].Amplitude.Value, 1.5);
    }

    [Fact]
    public async Task A_Hexoskin_record_of_rest_gives_a_resting_VO2_and_a_day()
    {
        var record = RealData.PathOf("devices/hexoskin");

        var predicted = PredictVo2Response.Parser.ParseJson(await JsonAsync("vo2", "predict", record, "--mass", "75"));
        var daily = AnalyzeDailyResponse.Parser.ParseJson(await JsonAsync("daily", record, "--mass", "75"));

        Assert.InRange(predicted.MeanVo2Kg, 3.5, 7);
        Assert.Equal((128, 128), (predicted.Duration, Assert.Single(daily.Days).RecordedTime));
    }

    [Fact]
    public async Task Raw_axes_serve_prediction_and_the_impulse_response_as_their_derived_acc_does()
    {
        var (raw, derived) = (folder.PathOf("walk.gt3x"), folder.PathOf("walk.csv"));
        DeviceFiles.WriteWornGt3x(raw, seconds: 1300, rate: 20);
        (await CommandLine.RunAsync("derive", raw, "--out", derived)).Succeeded();

        var predicted = (await JsonAsync("vo2", "predict", raw, derived, "--mass", "70")).Split('\n')[..2]
            .Select(PredictVo2Response.Parser.ParseJson).ToList();
        var fitted = (await JsonAsync("fir", raw, derived, "--output", "hr", "--order", "20")).Split('\n')[..2]
            .Select(IdentifyFirResponse.Parser.ParseJson).ToList();

        Assert.Equal(predicted[1].MeanVo2Kg, predicted[0].MeanVo2Kg);
        Assert.Equal(fitted[1].Gain.Value, fitted[0].Gain.Value);
        Assert.All([predicted[0].Warnings, fitted[0].Warnings], said => Assert.Contains("raw axes", $"{said}"));
    }

    [Fact]
    public async Task An_accelerometer_without_heart_rate_still_gives_its_walking()
    {
        DeviceFiles.WriteWornGt3x(folder.PathOf("hip.gt3x"), seconds: 1800, rate: 20, hasHeartRate: false);

        var daily = AnalyzeDailyResponse.Parser.ParseJson(await JsonAsync("daily", folder.PathOf("hip.gt3x")));

        Assert.Equal(3 * 120, daily.Activity.Walking.TotalTime, 6.0);
        Assert.Contains(daily.Quality.Notices, notice => notice.Code == "NO_HEART_RATE");
    }

    [Theory]
    [InlineData("{subject}/{visit}", "P01/pre test.csv", "P01 pre test pre-test")]
    [InlineData("**/{site}-{subject}_{visit}_*.xlsx", "2024/may/north-7_post_v2.XLSX", "7 post north-7_post_v2 north")]
    [InlineData("{subject}/{source}.csv", "p1/cart.csv", "p1 visit-1 cart")]
    [InlineData("{subject}/{visit}.csv", "old/p1/pre.csv", "")]
    public void A_pattern_names_what_a_path_holds(string pattern, string path, string expected) => Assert.Equal(
        expected,
        new PathPattern(pattern).Match(path) is var (subject, visit, source, site)
            ? $"{subject} {visit} {source} {site}".Trim()
            : "");

    [Theory, InlineData("{visit}.csv"), InlineData("{subject}{visit}.csv"), InlineData("{subject}/{day}.csv")]
    public void A_pattern_that_cannot_name_them_is_refused(string pattern) =>
        Assert.Equal("pattern", Assert.Throws<RefusalException>(() => new PathPattern(pattern)).Field);

    public void Dispose() => folder.Dispose();

    private static async Task<string> JsonAsync(params string[] arguments) =>
        (await CommandLine.RunAsync([.. arguments, "--json"])).Succeeded();
}

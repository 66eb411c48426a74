using CardioMesh.Reports;
using CardioMesh.Reports.Figures;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Spectral;

public static class DailyReport
{
    private const double Height = 140;

    public static Report Of(AnalyzeDailyResponse response)
    {
        var figure = new Figure(
            "Gain and kept samples by frequency, each day's active time, and each signal when active and inactive.")
            .Row(Gain(response), Counts(response));
        foreach (var row in response.Histograms.Select(Histogram).Prepend(Days(response)).Chunk(2))
        {
            figure.Row(row);
        }

        return new Report("Daily life")
        {
            Figure = figure,
            Tables = DailyTables.Of(response),
            Methods = Methods(response),
        };
    }

    private static Panel Gain(AnalyzeDailyResponse response)
    {
        var (kept, band) = (response.Frequencies.Where(one => one.HasGain).ToList(), response.Band);
        var panel = new Panel(Frequency(), new Axis($"Gain ({response.OutputUnit}/g)") { Min = 0 }) { Height = Height };
        if (response.Mng is { } mng)
        {
            panel.Line(
                band.Select(point => 1000 * point.Frequency),
                band.Select(point => point.Gain),
                $"band, MNG {mng.Value:0.0}%",
                Ink.Sky);
        }

        return panel.Points(kept.Select(one => 1000 * one.Frequency), kept.Select(one => one.Gain));
    }

    private static Panel Counts(AnalyzeDailyResponse response) =>
        new Panel(Frequency(), "Kept windows") { Height = Height }.Bars(
            response.Frequencies.Select(one => 1000 * one.Frequency),
            response.Frequencies.Select(one => (double)one.Count),
            width: 600 / response.Window);

    /// <summary>Stacked: each class is drawn over the sum of those beyond it.</summary>
    private static Panel Days(AnalyzeDailyResponse response)
    {
        var (days, x) = (response.Days, response.Days.Select((_, index) => index + 1.0).ToArray());
        var axis = new Axis("Day") { Step = Math.Ceiling((days.Count + 1) / 8.0) };
        var panel = new Panel(axis, "Active (min)") { Height = Height };
        return response.Activity.ActiveIntensity is null
            ? panel.Bars(x, days.Select(day => day.ActiveTime / 60))
            : panel
                .Bars(x, Minutes(times => times.Light + times.Moderate + times.Vigorous), "under 3 METs", Ink.Sky)
                .Bars(x, Minutes(times => times.Moderate + times.Vigorous), "3-6", Ink.Blue)
                .Bars(x, Minutes(times => times.Vigorous), "over 6", Ink.Black);

        IEnumerable<double> Minutes(Func<IntensityTimes, double> seconds) =>
            days.Select(day => day.ActiveIntensity is { } times ? seconds(times) / 60 : double.NaN);
    }

    private static Panel Histogram(ActivityHistogram histogram)
    {
        var first = histogram.Active.Zip(histogram.Inactive).TakeWhile(bin => bin.First + bin.Second == 0).Count();
        var edges = Enumerable.Range(first, histogram.Active.Count - first + 1)
            .Select(bin => bin * histogram.BinWidth)
            .ToList();
        var share = new Axis("Share of time (%)") { Min = 0 };
        return new Panel(ChannelText.Titled(histogram.Channel, histogram.Unit), share) { Height = Height }
            .Steps(edges, Shares(histogram.Inactive), "inactive", Ink.Black, Stroke.Thin)
            .Steps(edges, Shares(histogram.Active), "active", Ink.Vermilion);

        IEnumerable<double> Shares(IList<double> seconds) =>
            seconds.Skip(first).Append(0).Select(one => 100 * one / seconds.Sum());
    }

    private static Axis Frequency() => new("Frequency (mHz)") { Min = 0, Max = 11 };

    private static string Methods(AnalyzeDailyResponse response)
    {
        var options = response.Options;
        var scale = options.HasScale ? $", at {options.Scale} g per count," : "";
        var search = options.SearchWindow
            ? " This was the longest of 200 to 1,000 s at which every frequency had a kept sample."
            : "";
        return $"Hip acceleration{scale} and {options.Output} were resampled to 1 s, and each day was cut into "
            + $"adjacent windows of {response.Window} s, none across a gap.{search} In each window, the harmonics up "
            + $"to 0.01 Hz whose acceleration amplitude exceeded {options.Threshold} g were kept. Their amplitudes "
            + "were averaged per frequency and interpolated to 2.2 to 8.8 mHz in steps of 0.2. The mean normalised "
            + "gain (MNG) was the mean gain there as a percentage of the first, with a 95% interval from a jackknife "
            + $"over 20 groups of windows. A second was active above {options.Threshold} g, 1 MET was 3.5 mL/kg/min, "
            + "and a walking bout was an unbroken run of seconds with a cadence above 0.";
    }
}

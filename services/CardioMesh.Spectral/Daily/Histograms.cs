using CardioMesh.Core.Results;
using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Spectral.Daily;

/// <summary>Each signal's seconds when active and when not, in fixed bins so that days and people add up.</summary>
internal static class Histograms
{
    private const int MaxBins = 200;

    public static void Add(IList<ActivityHistogram> histograms, Day day, DailyChannels channels, double threshold)
    {
        var acceleration = day.Of(channels.Input);
        foreach (var channel in channels.All.Where(channel => channel.Count > 0).DistinctBy(channel => channel.Name))
        {
            var histogram = For(histograms, channel);
            var seconds = day.Of(channel).Zip(acceleration).Where(pair => !double.IsNaN(pair.First + pair.Second));
            foreach (var (value, movement) in seconds)
            {
                var bin = (int)Math.Clamp(value / histogram.BinWidth + 1e-9, 0, MaxBins - 1);
                Widen(histogram, bin + 1);
                (movement > threshold ? histogram.Active : histogram.Inactive)[bin]++;
            }
        }
    }

    public static void Append(IList<ActivityHistogram> histograms, IList<ActivityHistogram> later, Notices notices)
    {
        var known = histograms.DistinctBy(histogram => histogram.Channel).ToDictionary(histogram => histogram.Channel);
        foreach (var more in later)
        {
            if (!known.TryGetValue(more.Channel, out var histogram))
            {
                histograms.Add(more);
            }
            else if ((histogram.Unit, histogram.BinWidth) != (more.Unit, more.BinWidth))
            {
                notices.Note(
                    "CHANNEL_NOT_USED", $"'{more.Channel}' was not used on the days on which it is in {more.Unit}.");
            }
            else
            {
                Widen(histogram, more.Active.Count);
                for (var bin = 0; bin < more.Active.Count; bin++)
                {
                    histogram.Active[bin] += more.Active[bin];
                    histogram.Inactive[bin] += more.Inactive[bin];
                }
            }
        }
    }

    private static void Widen(ActivityHistogram histogram, int bins)
    {
        while (histogram.Active.Count < bins)
        {
            histogram.Active.Add(0);
            histogram.Inactive.Add(0);
        }
    }

    private static ActivityHistogram For(IList<ActivityHistogram> histograms, Series channel)
    {
        if (histograms.FirstOrDefault(histogram => histogram.Channel == channel.Name) is { } known)
        {
            return known;
        }

        var width = channel.Unit switch
        {
            "g" => 0.025,
            "mL/min" => 50,
            "bpm" => 5,
            "1/min" => channel.Name == "cadence" ? 5 : 2,
            "L/min" => 2,
            _ => 1,
        };
        histograms.Add(new ActivityHistogram { Channel = channel.Name, Unit = channel.Unit, BinWidth = width });
        return histograms[^1];
    }
}

using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Storage.Outlines;

/// <summary>
/// Thins any number of batches in fixed memory. Of each channel it keeps the lowest and the highest sample in each
/// slice of a window, so that every peak survives. A channel with few samples stays as it is.
/// </summary>
internal sealed class Envelope(double from, double to, int slices)
{
    private readonly OrderedDictionary<string, Channel> channels = [];
    private readonly List<Marker> markers = [];

    public void Add(Batch batch)
    {
        foreach (var signal in batch.Channels)
        {
            if (!channels.TryGetValue(signal.Name, out var channel))
            {
                channels[signal.Name] = channel = new Channel(slices);
            }

            for (var i = 0; i < signal.Values.Count; i++)
            {
                if (signal.TimeAt(i) is var time && time >= from && time <= to)
                {
                    channel.Add(SliceOf(time), new Point(time, signal.Values[i]));
                }
            }
        }

        markers.AddRange(batch.Markers.Where(marker => marker.Time >= from && marker.Time <= to));
        if (markers.Count > 2 * slices)
        {
            Marker[] firstOfEachSlice = [.. markers.DistinctBy(marker => SliceOf(marker.Time))];
            markers.Clear();
            markers.AddRange(firstOfEachSlice);
        }
    }

    public Batch ToBatch() => new()
    {
        Channels = { channels.Select(channel => channel.Value.ToSignal(channel.Key)) },
        Markers = { markers },
    };

    private int SliceOf(double time) =>
        to > from ? Math.Min((int)((time - from) / (to - from) * slices), slices - 1) : 0;

    private readonly record struct Point(double Time, double Value);

    private sealed class Channel(int slices)
    {
        private readonly (Point Low, Point High)?[] extremes = new (Point, Point)?[slices];
        private readonly List<Point> firstPoints = [];

        private bool IsThinned => firstPoints.Count > 2 * slices;

        public void Add(int slice, Point point)
        {
            if (!IsThinned)
            {
                firstPoints.Add(point);
            }

            // Of equal values the first is the low and the last the high, so that a flat stretch keeps its length.
            var (low, high) = extremes[slice] ?? (point, point);
            extremes[slice] = (point.Value < low.Value ? point : low, point.Value >= high.Value ? point : high);
        }

        public Signal ToSignal(string name)
        {
            var signal = new Signal { Name = name };
            foreach (var (time, value) in IsThinned ? Extremes() : firstPoints)
            {
                signal.Times.Add(time);
                signal.Values.Add(value);
            }

            return signal;
        }

        private IEnumerable<Point> Extremes()
        {
            foreach (var (low, high) in extremes.OfType<(Point Low, Point High)>())
            {
                yield return low.Time <= high.Time ? low : high;
                if (low != high)
                {
                    yield return low.Time <= high.Time ? high : low;
                }
            }
        }
    }
}

using CardioMesh.Core.Signals;
using CardioMesh.Storage;
using CardioMesh.Storage.Outlines;
using CardioMesh.V1;

namespace CardioMesh.Web.Traces;

/// <summary>One channel within a window, thinned. A NaN stands wherever its line must break.</summary>
internal sealed record Trace(string Source, string Name, string Unit, List<double> Times, List<double> Values);

internal sealed record TraceSet(TimeWindow Window, List<Trace> Traces, List<(string Source, Marker Marker)> Markers);

internal sealed class TraceLoader(TraceReader reader)
{
    public async Task<TraceSet> LoadAsync(
        StoredRecording recording, TimeWindow window, CancellationToken cancellationToken)
    {
        var set = new TraceSet(window, [], []);
        foreach (var source in recording.Recording.Sources)
        {
            var thinned = await reader.ReadAsync(recording, source, window.From, window.To, cancellationToken);
            set.Markers.AddRange(thinned.Markers.Select(marker => (source.Id, marker)));
            set.Traces.AddRange(source.Channels.Select(extent =>
                Broken(
                    source,
                    extent,
                    thinned.Channels.FirstOrDefault(signal => signal.Name == extent.Name) ?? new(),
                    window)));
        }

        return set with { Markers = [.. set.Markers.OrderBy(each => each.Marker.Time)] };
    }

    /// <summary>Breaks the line at gaps and clock jumps, so that it never shows data where there is none.</summary>
    private static Trace Broken(Source source, ChannelExtent extent, Signal signal, TimeWindow window)
    {
        // Thinning alone can leave neighbours this far apart: up to two slices in an outline, and two in the window.
        var longestStep = extent.GapCount == 0
            ? double.PositiveInfinity
            : Math.Max(ChannelGaps.LongestStep(extent), 4 * window.Length / TraceReader.Slices);
        var trace = new Trace(source.Id, extent.Name, extent.Unit, [], []);
        foreach (var (time, value) in signal.Times.Zip(signal.Values))
        {
            if (trace.Times is [.., var previous] && (time < previous || time - previous > longestStep))
            {
                trace.Times.Add(double.NaN);
                trace.Values.Add(double.NaN);
            }

            trace.Times.Add(time);
            trace.Values.Add(value);
        }

        return trace;
    }
}

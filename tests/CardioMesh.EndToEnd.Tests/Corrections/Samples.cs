using CardioMesh.Core.Signals;
using CardioMesh.EndToEnd.Tests.Mesh;
using CardioMesh.V1;

namespace CardioMesh.EndToEnd.Tests.Corrections;

/// <summary>Cuts simulated signals into batches, and joins stored batches again.</summary>
internal static class Samples
{
    public static Signal EachSecond(string name, int from, int to, Func<double, double> value) =>
        At(name, Enumerable.Range(from, to - from).Select(time => (double)time), value);

    public static Signal At(string name, IEnumerable<double> times, Func<double, double> value) =>
        new() { Name = name, Times = { times }, Values = { times.Select(value) } };

    /// <summary>From one time up to, not including, another.</summary>
    public static Signal Between(this Signal signal, double from, double to, double clockError = 0)
    {
        var kept = signal.Times.Zip(signal.Values).Where(sample => sample.First >= from && sample.First < to).ToList();
        return new()
        {
            Name = signal.Name,
            Times = { kept.Select(sample => sample.First + clockError) },
            Values = { kept.Select(sample => sample.Second) },
        };
    }

    /// <summary>As the source's next batch, which must be accepted.</summary>
    public static async Task<IngestResponse> AppendAsync(
        this Api api, string recording, string source, params IEnumerable<Signal> channels)
    {
        var last = (await api.GetAsync(recording)).Sources.FirstOrDefault(one => one.Id == source)?.LastSequence ?? 0;
        var answer = Assert.Single(
            await api.SendAsync(
                recording, new Batch { Source = source, Sequence = last + 1, Channels = { channels } }));
        Assert.Null(answer.Refusal);
        return answer;
    }

    /// <summary>Every derived sample and marker, with no trace of where the batches were cut.</summary>
    public static List<string> Derived(IEnumerable<Batch> batches) =>
    [
        .. from batch in batches
           where batch.Source.StartsWith("live:", StringComparison.Ordinal)
           from item in batch.Channels
               .SelectMany(
                   signal => signal.Values.Select((value, i) => (signal.Name, Time: signal.TimeAt(i), $"{value:R}")))
               .Concat(batch.Markers.Select(marker => (Name: "marker", marker.Time, marker.Label)))
           orderby batch.Source, item.Name, item.Time
           select $"{batch.Source} {item}",
    ];
}

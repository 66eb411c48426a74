using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Subjects.Reading;

/// <param name="Part">The batch's signal that it comes from, which has its name and unit.</param>
internal readonly record struct Sample(Signal Part, double Time, double Value);

/// <summary>Gathers samples into a signal for each channel of each source.</summary>
internal sealed class SignalSetBuilder
{
    private readonly Dictionary<(string Name, string Source), Signal> signals = [];
    private (Signal Part, Signal Whole)? latest;

    public long Count { get; private set; }

    /// <summary>By name and source, so that the order in which they arrived leaves no trace.</summary>
    public IEnumerable<Signal> Signals => signals.Values
        .OrderBy(signal => signal.Name, StringComparer.Ordinal)
        .ThenBy(signal => signal.Source, StringComparer.Ordinal);

    public void Add(string source, Sample sample)
    {
        var (part, time, value) = sample;
        if (latest is not var (known, whole) || !ReferenceEquals(known, part))
        {
            signals.TryAdd(
                (part.Name, source), new() { Name = part.Name, Unit = part.EffectiveUnit(), Source = source });
            latest = (part, whole = signals[(part.Name, source)]);
        }

        whole.Times.Add(time);
        whole.Values.Add(value);
        Count++;
    }
}

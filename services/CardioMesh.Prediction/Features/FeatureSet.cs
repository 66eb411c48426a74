using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Prediction.Features;

/// <summary>Makes a model's features from its channels and the subject's attributes.</summary>
internal sealed class FeatureSet(IReadOnlyList<Vo2Feature> features, Vo2Filter filter)
{
    public IReadOnlyList<Vo2Feature> Features => features;

    public Vo2Filter Filter => filter;

    public string[] Channels { get; } = FeatureNames.ChannelsOf(features.Select(feature => feature.Name));

    /// <summary>Adds the samples of its channels.</summary>
    /// <param name="selectors">Any <c>SOURCE/NAME</c> that stands for a channel.</param>
    public List<Series> Feed(Sampler sampler, SignalSet? signals, IEnumerable<string> selectors)
    {
        var added = new List<Series>();
        foreach (var name in Channels)
        {
            if (sampler.Add(name, SelectorOf(name, selectors), signals) is { } series)
            {
                CheckUnit(name, series.Unit);
                added.Add(series);
            }
        }

        return added;
    }

    public static string SelectorOf(string channel, IEnumerable<string> selectors) =>
        selectors.FirstOrDefault(selector => FeatureNames.Bare(selector) == FeatureNames.Bare(channel)) ?? channel;

    /// <summary>Refuses, naming them all, where attributes are unknown or, at the end, channels never came.</summary>
    public void CheckPresent(Person person, Vo2State state, bool last)
    {
        string[] missing =
        [
            .. Channels.Where(name => last && state.Pending(name) is null),
            .. features.Select(each => each.Name)
                .Where(name => FeatureNames.IsAttribute(name) && person.Find(name) is null),
        ];
        if (missing.Length > 0)
        {
            throw RefusalException.BadData(
                "FEATURE_MISSING",
                $"The model needs {string.Join(", ", missing.Select(name => $"'{name}'"))}, which the data lack. "
                + "Supply what is missing, or use a model trained with other `features`.");
        }
    }

    /// <param name="channels">In the order of <see cref="Channels"/>.</param>
    public Table Derive(Table channels, Person person, Vo2State state)
    {
        var memory = state.Derived.Recall(1 + WorkSteps.Size(Channels));
        var (exercise, recovery) = features.Any(feature => FeatureNames.IsStepTime(feature.Name))
            ? StepTimes(channels, memory.AsMemory(1))
            : ([], []);
        double[][] columns =
        [
            .. features.Select(feature => feature.Name switch
            {
                FeatureNames.ExerciseTime => exercise,
                FeatureNames.RecoveryTime => recovery,
                FeatureNames.HrChange => Change(channels, Column("hr"), ref memory[0]),
                var name when person.Find(name) is { } attribute => [.. Enumerable.Repeat(attribute, channels.Count)],
                var name when feature.PerKg => Array.ConvertAll(Column(name), value => value / person.Mass),
                var name => Column(name),
            }),
        ];
        state.Derived.Replace(memory);
        return channels with { Columns = columns };

        double[] Column(string name) => channels.Columns[Array.IndexOf(Channels, name)];
    }

    private (double[] Exercise, double[] Recovery) StepTimes(Table channels, Memory<double> memory)
    {
        var steps = new WorkSteps(Channels, channels, filter.Rate, memory);
        var (exercise, recovery) = (new double[channels.Count], new double[channels.Count]);
        for (var i = 0; i < channels.Count; i++)
        {
            steps.Advance(i);
            (exercise[i], recovery[i]) = (steps.ExerciseTime, steps.RecoveryTime);
        }

        return (exercise, recovery);
    }

    private double[] Change(Table table, double[] values, ref double previous)
    {
        var change = new double[values.Length];
        for (var i = 0; i < values.Length; i++)
        {
            change[i] = table.StartsAfresh(i) ? 0 : (values[i] - previous) * filter.Rate;
            previous = values[i];
        }

        return change;
    }

    private void CheckUnit(string name, string unit)
    {
        if (features.FirstOrDefault(feature => feature.Name == name) is { } feature && feature.Unit != unit)
        {
            throw RefusalException.BadData(
                "WRONG_UNIT", $"The model reads '{name}' in '{feature.Unit}', not in '{unit}'. Convert it.");
        }
    }
}

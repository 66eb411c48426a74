using CardioMesh.Core;
using CardioMesh.Core.Protocols;
using CardioMesh.Core.Results;
using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Kinetics.Onsets;

/// <summary>Finds the repeats of a step where the user has not named them.</summary>
internal static class OnsetSearch
{
    private const double ShortestStep = 55;
    private const string Response = "response";
    private const int MaxRepeats = 1000;

    /// <summary>How far the levels of repeats may differ, as a share of the step.</summary>
    private const double LevelTolerance = 0.2;

    /// <summary>The channels in which steps are looked for, best first.</summary>
    public static string[] WorkChannels => ["power", "speed", "angle"];

    /// <summary>Adds the onsets to the options, shortens the duration to the steps', and says what gave them.</summary>
    public static string FillIn(
        KineticsOptions options,
        KineticsInput input,
        Series fitted,
        Limits limits,
        Notices warnings,
        CancellationToken cancellation)
    {
        var up = options.Direction is "on";
        string[] sources = options.OnsetFrom is not "" ? [options.OnsetFrom]
            : options.OnsetMarker is not "" ? ["markers"]
            : ShowsWork(input) ? ["markers", .. WorkChannels]
            : ["markers", Response];

        // Markers are the more exact, but a phase column may mark one stretch of exercise that holds several steps.
        var (source, steps, repeats) = sources
            .Where(name => name is not Response || sources.Length == 1 || !StepsIn("markers").Any(s => s.Up == up))
            .Select(name => (Name: name, Steps: StepsIn(name)))
            .Select(found => (found.Name, found.Steps, Repeats: Repeats(found.Steps, up, fitted, options)))
            .MaxBy(found => found.Repeats.Count);
        if (repeats.Count == 0)
        {
            throw Refusals.NoOnset(string.Join(" or ", sources));
        }

        options.Onsets.AddRange(repeats.Select(repeat => repeat.Step.Time));
        if (source is Response)
        {
            warnings.Check(
                "ONSETS_FROM_RESPONSE",
                $"Nothing in the recording marks the steps, so they were put where '{fitted.Name}' sets out, or on the "
                + "minute if all are near one. The delay, the mean response time and the deficit may be 10 s off, "
                + "beyond their intervals. Give `onsets` if they are known.");
        }

        var others = steps.Where(step => step.Up == up).Select(step => step.Time).Except(options.Onsets).ToList();
        if (others.Count > 0)
        {
            warnings.Note(
                "STEPS_LEFT_OUT",
                $"The steps at {string.Join(", ", others.Take(10).Select(time => $"{time:0.#}"))} s are of another "
                + "size or length, or lack data, and are left out. Give `onsets` to choose.");
        }

        if (repeats.Min(repeat => repeat.Length) is var shortest && shortest < options.Duration)
        {
            options.Duration = shortest;
            warnings.Note(
                "WINDOW_SHORTENED",
                $"The work rate changes again after {shortest:0.#} s, so the window ends there.");
        }

        return source;

        List<WorkStep> StepsIn(string name) => name switch
        {
            "markers" when options.OnsetMarker is "" => MarkerSteps.Find(input.Markers),
            "markers" => MarkerSteps.Find(input.Markers, options.OnsetMarker, up),
            Response => ResponseSteps.Find(Searchable(fitted), options, cancellation),
            _ when name == options.OnsetFrom => LevelSteps.Find(Searchable(input.Require(name))),
            _ => input.Find(name) is { } channel ? LevelSteps.Find(Searchable(channel)) : [],
        };

        Series Searchable(Series channel)
        {
            cancellation.ThrowIfCancellationRequested();
            KineticsMemory.CheckOnsetSearch(channel, input.Read.Sum(series => (double)series.Count), limits);
            return channel;
        }
    }

    /// <summary>A cart that controls no ergometer still exports a column of zeros.</summary>
    private static bool ShowsWork(KineticsInput input) =>
        WorkChannels.Any(name => input.Find(name) is { Values: var levels } && levels.Any(level => level != levels[0]));

    /// <summary>The steps like the largest, each with the seconds until the next change.</summary>
    private static List<(WorkStep Step, double Length)> Repeats(
        List<WorkStep> steps, bool up, Series fitted, KineticsOptions options)
    {
        var needed = Math.Max(Math.Min(ShortestStep, options.Duration), options.Phase1 + 1);
        var ends = steps.Skip(1).Select(step => step.Time).Append(double.MaxValue);
        var usable = steps
            .Zip(ends, (step, end) => (Step: step, Length: end - step.Time))
            .Where(found => found.Step.Up == up && found.Step.Time >= fitted.Times[0] - 20)
            .Where(found => Math.Min(found.Length, fitted.Times[^1] - found.Step.Time) >= needed)
            .ToList();
        // Getting the pedals turning again after a stop is no step from a steady baseline.
        usable.RemoveAll(found => steps.Exists(earlier => earlier.Up != up && earlier.Size > found.Step.Size
            && found.Step.Time - earlier.Time is > 0 and < ShortestStep));
        if (usable.Count == 0)
        {
            return [];
        }

        var largest = usable.MaxBy(found => found.Step.Size).Step;
        var tolerance = LevelTolerance * largest.Size;
        usable.RemoveAll(found =>
            Math.Abs(found.Step.From - largest.From) > tolerance || Math.Abs(found.Step.To - largest.To) > tolerance);

        // A bout that was broken off must not cut the others short.
        var longest = Math.Min(usable.Max(found => found.Length), options.Duration);
        return [.. usable.Where(found => found.Length >= 0.7 * longest).Take(MaxRepeats)];
    }
}

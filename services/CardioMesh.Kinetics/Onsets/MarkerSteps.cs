using System.Text.RegularExpressions;
using CardioMesh.Core.Protocols;
using CardioMesh.V1;

namespace CardioMesh.Kinetics.Onsets;

/// <summary>The starts and ends of exercise that markers announce.</summary>
internal static partial class MarkerSteps
{
    private static readonly HashSet<string> Work =
    [
        "exercise", "onset", "on", "work", "step", "load", "bout", "transition", "moderate", "heavy", "severe",
        "belastung", "exercice", "effort", "ejercicio", "esercizio", "arbeid", "arbete", "belastning",
    ];

    private static readonly HashSet<string> Recovery =
    [
        "stop", "end", "off", "offset", "recovery", "rest", "cool", "cooldown", "baseline", "unloaded",
        "erholung", "ruhe", "ende", "récupération", "repos", "recuperación", "reposo", "recupero", "riposo", "hvile",
    ];

    private static readonly HashSet<string> Filler = ["start", "begin", "of", "phase", "down", "w", "watt", "watts"];

    /// <summary>Earliest first. A label counts only if all its words are known, so "mask on" is no onset.</summary>
    public static List<WorkStep> Find(IEnumerable<Marker> markers)
    {
        var labelled = markers
            .OrderBy(marker => marker.Time)
            .Select(marker => (marker.Time, Words: WordsOf(marker.Label)))
            .Where(marker => marker.Words.All(IsKnown))
            .ToList();

        // A bare "Start" may be that of the recording, so it counts only where nothing clearer does.
        var bareStarts =
            !labelled.Any(marker => marker.Words.Any(Work.Contains) && !marker.Words.Any(Recovery.Contains));
        var steps = new List<WorkStep>();
        foreach (var (time, words) in labelled)
        {
            if (words.Any(Recovery.Contains))
            {
                // Rest before any exercise is no recovery.
                if (steps is [.., { Up: true }] || (steps is [] && words.Any(word => word is "recovery" or "stop")))
                {
                    steps.Add(new WorkStep(time, Up: false));
                }
            }
            else if (words.Any(Work.Contains) || (bareStarts && words is ["start"]))
            {
                steps.Add(new WorkStep(time, Up: true));
            }
        }

        return [.. steps.Distinct()];
    }

    /// <summary>
    /// The markers whose label contains the text as steps of one direction, among the known steps of the other.
    /// </summary>
    public static List<WorkStep> Find(IEnumerable<Marker> markers, string text, bool up)
    {
        var named = markers.Where(marker => marker.Label.Contains(text, StringComparison.OrdinalIgnoreCase));
        var steps = named.Select(marker => new WorkStep(marker.Time, up)).Concat(Find(markers).Where(s => s.Up != up));
        return [.. steps.DistinctBy(step => step.Time).OrderBy(step => step.Time)];
    }

    private static string[] WordsOf(string label) =>
        [.. Words().Matches(label.ToLowerInvariant()).Select(match => match.Value)];

    private static bool IsKnown(string word) => Work.Contains(word) || Recovery.Contains(word) || Filler.Contains(word);

    [GeneratedRegex(@"\p{L}+")]
    private static partial Regex Words();
}

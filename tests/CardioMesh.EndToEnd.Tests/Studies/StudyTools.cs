using System.Text.Json.Nodes;

namespace CardioMesh.EndToEnd.Tests.Studies;

internal static class StudyTools
{
    /// <summary>The options that name a recording of the subject p1.</summary>
    public static string[] Visit(this ServerProcess server, string study, string recording = "visit-1") =>
        ["--server", server.Url, "--study", study, "--subject", "p1", "--recording", recording];

    public static async Task<JsonNode> JsonAsync(params string[] arguments) =>
        JsonNode.Parse((await CommandLine.RunAsync([.. arguments, "--json"])).Succeeded());

    /// <summary>
    /// A plain table of simulated breaths, 2.5 s apart, with a step at 120 s and a time constant of 25 s.
    /// </summary>
    public static string StepTest(int breaths = 160)
    {
        var rows = Enumerable.Range(1, breaths).Select(breath =>
        {
            var time = 2.5 * breath;
            var rise = 1 - Math.Exp(-Math.Max(0, time - 135) / 25);
            return $"{time},{Math.Round(800 + 1500 * rise + 40 * Math.Sin(breath * breath))}\n";
        });
        return "time (s),vo2 (mL/min)\n" + string.Concat(rows);
    }
}

using System.CommandLine;
using CardioMesh.Cli.Analyses;
using CardioMesh.Cli.Studies.Plans;
using CardioMesh.Core;
using CardioMesh.V1;
using CardioMesh.Web;

namespace CardioMesh.Cli.Cohorts;

/// <summary>
/// Offers the console every analysis that a plan can name, with the options and the help of its command.
/// </summary>
internal static class ConsoleForms
{
    public static IReadOnlyList<AnalysisForm> All() =>
        [
            .. FormsOf(Catalog.Commands(), parents: "")
            .OrderBy(form => form.Command != "kinetics")
            .ThenBy(form => form.Command),
        ];

    private static IEnumerable<AnalysisForm> FormsOf(IEnumerable<Command> commands, string parents) =>
        commands.SelectMany(command => command is IPlannableCommand plannable
            ? [FormOf(parents + command.Name, command.Description ?? "", plannable)]
            : FormsOf(command.Subcommands, $"{parents}{command.Name} "));

    private static AnalysisForm FormOf(string name, string description, IPlannableCommand command) => new(
        name,
        description.Split('\n')[0],
        [.. command.AnalysisOptions.Where(option => !NamesFile(option)).Select(FieldOf)],
        words => Parse(name, words));

    // It would be a file on the server's disk.
    private static bool NamesFile(Option option) =>
        option.Name.EndsWith("-file", StringComparison.Ordinal) || option.HelpName?.Split('.')[0] is "FILE" or "DIR";

    private static AnalysisField FieldOf(Option option) =>
        new(option.Name, option.ValueType == typeof(bool) ? null : option.HelpName ?? "", option.Description ?? "");

    private static Rule Parse(string name, IEnumerable<string> words)
    {
        var quoted = words.Select(word => $"\"{word.Replace("\"", "")}\"");
        try
        {
            return RuleText.Parse(
                $"{name} --when {TriggerWords.Of(Trigger.RecordingClosed)} {string.Join(' ', quoted)}");
        }
        catch (RefusalException refusal) when (refusal.Field == "rule")
        {
            // Its first line repeats a command line that nobody typed.
            throw RefusalException.BadOption("rule", refusal.Message.Split('\n')[^1]);
        }
    }
}

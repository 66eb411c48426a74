using System.CommandLine;
using CardioMesh.Cli.Files;
using CardioMesh.Core;
using CardioMesh.Formats;
using CardioMesh.Transfer.Import;

namespace CardioMesh.Cli.Studies;

/// <summary>What a command is told of a folder: whose its files are, and how to read them.</summary>
internal sealed class FolderOptions
{
    private readonly Option<string> pattern = new("--pattern")
    {
        Description = "Where paths name things, such as {subject}/{visit}_{source}.csv. Other files are left out. "
            + "Default: it is guessed.",
        HelpName = "PATTERN",
    };

    private readonly Option<string[]> subjects = Renaming("--subject", "subject");
    private readonly Option<string[]> visits = Renaming("--visit", "visit");
    private readonly Option<string[]> leftOut = new("--leave-out")
    {
        Description = "A subject, a visit or a file's path, as a dry run shows it, to leave out. May be repeated.",
        HelpName = "NAME",
    };
    private readonly IdOption site = new("--site", "The site of new subjects. It cannot be changed later.");
    private readonly ReadingOptions reading = new();

    public Argument<string> Folder { get; } = new("DIR") { Description = "The folder, with any folders within it." };

    public IEnumerable<Option> All => [pattern, site, subjects, visits, leftOut, .. reading.OfOneFile];

    public PathPattern? PatternOf(ParseResult parsed) => parsed.GetValue(pattern) is { } text ? new(text) : null;

    public ReadOptions ReadingOf(ParseResult parsed, CancellationToken token) =>
        reading.ToReadOptions(parsed, token) with { AddsGait = true };

    public ImportChoices ChoicesOf(ParseResult parsed)
    {
        var (subjectIds, visitIds) = (Pairs(parsed, subjects), Pairs(parsed, visits));
        var unwanted = parsed.GetValue(leftOut);
        return (path, subject, visit) => new()
        {
            Subject = Corrected(subjectIds, path, subject),
            Visit = Corrected(visitIds, path, visit),
            Site = parsed.GetValue(site) ?? "",
            IsLeftOut = unwanted?.Intersect([path, subject, visit]).Any() == true,
        };
    }

    private static Option<string[]> Renaming(string name, string what) => new(name)
    {
        Description = $"Correct a {what} that was guessed, or give one for a file's path. May be repeated.",
        HelpName = "FOUND=ID",
    };

    private static Dictionary<string, string> Pairs(ParseResult parsed, Option<string[]> option) =>
        (parsed.GetValue(option) ?? [])
            .Select(text => text.Split('=') is [var found, not "" and var id]
                ? (found, id)
                : throw RefusalException.BadOption(
                    option.Name[2..], $"{option.Name} takes what was found and its id, such as p1=p01, not '{text}'."))
            .GroupBy(pair => pair.found)
            .ToDictionary(same => same.Key, same => same.Last().id);

    /// <summary>Where nothing was found, any word of the path may stand for it.</summary>
    private static string Corrected(Dictionary<string, string> ids, string path, string found) =>
        (found is "" ? path.Split('/', '_', '-', ' ', '.') : [found])
            .Prepend(path)
            .Select(ids.GetValueOrDefault)
            .FirstOrDefault(id => id is not null) ?? "";
}

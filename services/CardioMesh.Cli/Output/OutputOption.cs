using System.CommandLine;
using System.CommandLine.Parsing;
using CardioMesh.Core;
using CardioMesh.Formats;

namespace CardioMesh.Cli.Output;

/// <summary>An option that names a file to write.</summary>
internal sealed class OutputOption : Option<string>
{
    public OutputOption(string name, string helpName, string description)
        : base(name) => (HelpName, Description) = (helpName, description);

    /// <summary>Null where it is not given. Call it before the work, so that a wrong name costs nothing.</summary>
    /// <exception cref="RefusalException">Writing the file would replace an input.</exception>
    public string? Read(ParseResult parsed, params IEnumerable<string> inputs)
    {
        var target = parsed.GetValue(this);
        return target is "" || (target is not null && IsAmong(target, inputs.Concat(Named(parsed))))
            ? throw RefusalException.BadOption(
                Name.TrimStart('-'), $"{Name} must name a file other than those to read.")
            : target;
    }

    /// <summary>The extension also guards a recording against "--plot *.csv", where the shell names it first.</summary>
    public string? ReadEndingIn(string[] extensions, ParseResult parsed, params IEnumerable<string> inputs) =>
        parsed.GetValue(this) is not { } path
        || extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase)
            ? Read(parsed, inputs)
            : throw RefusalException.BadOption(
                Name.TrimStart('-'),
                $"{Name} needs a name that ends in {string.Join(" or ", extensions)}, not '{path}'.");

    private static bool IsAmong(string target, IEnumerable<string> inputs)
    {
        var real = RealPath.Of(target);
        return inputs.Any(input => input is not "" && RealPath.Of(input) == real);
    }

    /// <summary>The files that other options of the command read.</summary>
    private static IEnumerable<string> Named(ParseResult parsed) => parsed.CommandResult.Children.OfType<OptionResult>()
        .Where(given => given.Option.Name is "--merge" or "--subjects" or "--from-ramp")
        .SelectMany(given => given.Tokens, (_, token) => token.Value);
}

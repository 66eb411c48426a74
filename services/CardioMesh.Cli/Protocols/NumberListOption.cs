using System.CommandLine;
using System.CommandLine.Parsing;

namespace CardioMesh.Cli.Protocols;

/// <summary>Numbers between commas, as in <c>--onset 360,1080</c>. The option may be repeated.</summary>
internal sealed class NumberListOption : Option<double[]>
{
    public NumberListOption(string name, string helpName, string description)
        : base(name)
    {
        (HelpName, Description, Arity) = (helpName, description, ArgumentArity.OneOrMore);
        CustomParser = Parse;
    }

    private double[] Parse(ArgumentResult argument)
    {
        var numbers = new List<double>();
        foreach (var text in argument.Tokens.SelectMany(token => token.Value.Split(',')))
        {
            if (!double.TryParse(text, out var number) || !double.IsFinite(number))
            {
                argument.AddError($"'{text}' is not a number. Give {Name} as {HelpName}.");
                return [];
            }

            numbers.Add(number);
        }

        return [.. numbers];
    }
}

using System.CommandLine;
using System.Globalization;

namespace CardioMesh.Cli.Studies;

/// <summary>A number within bounds, so never NaN or infinite. Null where it is not given.</summary>
internal sealed class NumberOption : Option<double?>
{
    public NumberOption(string name, string unit, double min, double max)
        : base(name)
    {
        HelpName = unit;
        CustomParser = argument =>
        {
            var text = argument.Tokens[0].Value;
            if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                && value >= min
                && value <= max)
            {
                return value;
            }

            argument.AddError($"{name} takes a number from {min} to {max}, not '{text}'.");
            return null;
        };
    }
}

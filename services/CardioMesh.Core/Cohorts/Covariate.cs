using System.Globalization;
using CardioMesh.Core.Statistics;

namespace CardioMesh.Core.Cohorts;

/// <summary>One column of a mixed model's design, centred so that the other terms hold at its mean.</summary>
/// <param name="Name">What its coefficient is, in words.</param>
/// <param name="Scale">The column was divided by this, to keep the arithmetic well conditioned.</param>
internal sealed record Covariate(string Label, string Name, double[] Values, double Scale = 1)
{
    /// <summary>Sites are often numbered, and are categories all the same.</summary>
    private static readonly string[] AlwaysCategories = ["site", "group", "sex"];

    private const int MaxCategories = 100;

    /// <summary>One column for numbers, or one for each category but the first.</summary>
    /// <param name="texts">The label's value in each row.</param>
    public static List<Covariate> Of(string label, List<string> texts)
    {
        var numbers = texts.ConvertAll(
            text => double.TryParse(text, NumberStyles.Float, null, out var number) ? number : double.NaN);
        var categories = texts.Distinct().Order(StringComparer.Ordinal).ToList();
        if (categories.Count < 2)
        {
            throw Bad($"'{label}' is {categories[0]} for everyone, so there is nothing to adjust for. Leave it out.");
        }

        if (AlwaysCategories.Contains(label, StringComparer.OrdinalIgnoreCase)
            || numbers.Count(double.IsFinite) <= numbers.Count / 2)
        {
            return categories.Count > MaxCategories
                ? throw Bad(
                    $"'{label}' has {categories.Count} categories. Choose a label with at most {MaxCategories}.")
                :
                [
                    .. categories.Skip(1).Select(category => new Covariate(
                        label,
                        $"{label}: {category} − {categories[0]}",
                        [.. texts.Select(text => (text == category ? 1 : 0) - 1.0 / categories.Count)])),
                ];
        }

        if (numbers.FindIndex(number => !(Math.Abs(number) < 1e50)) is >= 0 and var row)
        {
            throw Bad($"'{label}' is mostly numbers, but also '{texts[row]}'. Correct that, or leave the cell empty.");
        }

        var centred = Sample.Centred([.. numbers]);
        var scale = Math.Max(centred.Max(Math.Abs), 1e-50);
        return [new(label, $"for each unit of {label}", Array.ConvertAll(centred, value => value / scale), scale)];
    }

    private static RefusalException Bad(string message) => RefusalException.BadData("BAD_COVARIATE", message);
}

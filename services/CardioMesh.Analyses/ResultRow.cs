using System.Collections;
using CardioMesh.V1;

namespace CardioMesh.Analyses;

/// <summary>
/// The named cells of one row of a <see cref="ResultTable"/>. Units go in the names, as in <c>tau (s)</c>.
/// </summary>
public sealed class ResultRow : IEnumerable<KeyValuePair<string, object?>>
{
    private readonly OrderedDictionary<string, object?> cells = [];

    public static ResultRow Of(IEnumerable<(string Name, Estimate Estimate)> estimates)
    {
        var row = new ResultRow();
        estimates.ToList().ForEach(each => row.Add(each.Name, each.Estimate));
        return row;
    }

    /// <param name="value">A number, a boolean or text. Null gives an empty cell.</param>
    public void Add(string column, object? value) => cells[column] = value;

    /// <summary>Adds the columns NAME, NAME_se, NAME_low and NAME_high, or none for an unset estimate.</summary>
    public void Add(string name, Estimate? estimate)
    {
        if (estimate is null)
        {
            return;
        }

        var unit = estimate.Unit is "" ? "" : $" ({estimate.Unit})";
        cells[$"{name}{unit}"] = estimate.Value;
        cells[$"{name}_se{unit}"] = estimate.HasStandardError ? estimate.StandardError : null;
        cells[$"{name}_low{unit}"] = estimate.HasLow ? estimate.Low : null;
        cells[$"{name}_high{unit}"] = estimate.HasHigh ? estimate.High : null;
    }

    public IEnumerator<KeyValuePair<string, object?>> GetEnumerator() => cells.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}

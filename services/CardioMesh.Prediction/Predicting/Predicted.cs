using CardioMesh.Core.Results;
using CardioMesh.Prediction.Features;
using CardioMesh.Prediction.Models;
using CardioMesh.Prediction.Training;
using CardioMesh.V1;

namespace CardioMesh.Prediction.Predicting;

/// <summary>A model's predictions for some rows, and the channels that show them.</summary>
/// <param name="PerKg">In mL/kg/min.</param>
internal sealed record Predicted(TrainedModel Model, Person Person, Table Features, double[] PerKg)
{
    private const string WholeUnit = "mL/min";
    private const string PerKgUnit = "mL/kg/min";

    /// <summary>1 where a feature leaves the training range.</summary>
    public double[] OutOfRange => field ??=
        [.. Enumerable.Range(0, Features.Count).Select(row => Outside(row).Any() ? 1.0 : 0)];

    public double Rate => Model.Card.Filter.Rate;

    public IEnumerable<Signal> Channels()
    {
        var errors = Model.Body.Errors;
        foreach (var (suffix, values) in new[]
        {
            ("", PerKg), ("_low", Array.ConvertAll(PerKg, errors.Low)), ("_high", Array.ConvertAll(PerKg, errors.High)),
        })
        {
            yield return Channel($"vo2_predicted{suffix}", WholeUnit, values.Select(value => value * Person.Mass));
            yield return Channel($"vo2_kg_predicted{suffix}", PerKgUnit, values);
        }

        yield return Channel("vo2_out_of_range", "", OutOfRange);
        if (Model.Card.Kind == ModelKind.Steady)
        {
            yield return Channel(
                "energy_predicted", "kcal/min", PerKg.Select(vo2 => vo2 * Person.Mass / Acsm.OxygenPerKcal));
            if ((Column("speed"), Column("grade")) is ({ } speed, { } grade))
            {
                yield return Channel("vo2_kg_acsm", PerKgUnit, speed.Zip(grade, Acsm.Vo2));
            }
        }
    }

    /// <summary>They hold no counts, so that those of many live steps merge.</summary>
    /// <param name="usualShare">Of the rows, which may lie beyond the training data with no more than a note.</param>
    public void AddWarnings(Notices warnings, double usualShare)
    {
        var card = Model.Card;
        var rows = Enumerable.Range(0, Features.Count);
        Action<string, string> outside =
            OutOfRange.Sum() > usualShare * Features.Count ? warnings.Check : warnings.Note;
        foreach (var feature in rows.Where(row => OutOfRange[row] > 0).SelectMany(Outside).Distinct())
        {
            outside(
                "OUTSIDE_TRAINING_RANGE",
                $"'{feature.Name}' leaves the range that the model was trained on, {feature.Range.Low:G4} to "
                + $"{feature.Range.High:G4} {feature.Unit}{(feature.PerKg ? " per kg" : "")}. "
                + "The intervals do not hold there.");
        }

        if (!Within(Person.Mass, card.Mass) && card.Features.All(feature => feature.Name != "mass"))
        {
            warnings.Check(
                "MASS_OUTSIDE_TRAINING_RANGE",
                $"The model was trained on subjects of {card.Mass.Low:G4} to {card.Mass.High:G4} kg.");
        }

        if (PerKg.Count(vo2 => vo2 > card.Vo2Kg.High) is > 0 and var above)
        {
            Action<string, string> high = above > usualShare * PerKg.Length ? warnings.Check : warnings.Note;
            high(
                "VO2_ABOVE_TRAINING_RANGE",
                $"Some predictions pass {card.Vo2Kg.High:G3} {PerKgUnit}, which the training data rarely did.");
        }

        if (rows.Any(row => Features.StartsAfresh(row) && (row > 0 || Features.Before is not null)))
        {
            warnings.Note(
                "INPUT_GAPS",
                $"An input has gaps of over {card.Filter.MaxGap} s. They have no prediction, and the minutes "
                + "after each are less certain.");
        }
    }

    private static bool Within(double value, Vo2Range range)
    {
        var rounding = 1e-9 * (1 + Math.Abs(value));
        return value >= range.Low - rounding && value <= range.High + rounding;
    }

    private IEnumerable<Vo2Feature> Outside(int row) =>
        Model.Card.Features.Where((feature, column) => !Within(Features.Columns[column][row], feature.Range));

    private double[]? Column(string name) =>
        Features.Columns
            .Where((_, column) => FeatureNames.Bare(Model.Card.Features[column].Name) == name)
            .FirstOrDefault();

    private Signal Channel(string name, string unit, IEnumerable<double> values)
    {
        var signal = new Signal { Name = name, Unit = unit, Values = { values } };
        if (Features.Rows is [var first, .., var last] && last - first == Features.Count - 1)
        {
            signal.Regular = new() { Start = first / Rate, Rate = Rate };
        }
        else
        {
            signal.Times.Add(Features.Times(Rate));
        }

        return signal.Values.All(double.IsFinite) ? signal : throw TrainedModel.Absurd();
    }
}

using System.Text.RegularExpressions;
using CardioMesh.Formats.Cells;
using CardioMesh.Formats.Channels;
using CardioMesh.V1;

namespace CardioMesh.Formats.Tables;

/// <summary>Picks mass, height, age and sex out of the text around a table, and nothing else.</summary>
internal static partial class SubjectBlock
{
    private static readonly Dictionary<string, string> Attributes = new (string Attribute, string Names)[]
        {
            ("mass", "mass weight bodymass bodyweight gewicht korpergewicht poids peso vekt vikt vaegt paino subjectmass"),
            ("height", "height stature grosse groesse korpergrosse taille altura talla altezza hoyde langd hojde subjectheight"),
            ("age", "age alter edad eta alder subjectage"),
            ("sex", "sex gender geschlecht sexe sexo sesso kjonn kon subjectsex"),
            ("group", "subjectgroup"),
        }
        .SelectMany(entry => Spelling.Set(entry.Names).Select(name => (name, entry.Attribute)))
        .ToDictionary();

    private static readonly HashSet<string> Female =
        Spelling.Set("f w k female woman weiblich frau femme feminin mujer femenino femmina femminile donna kvinne kvinna kvinde");

    private static readonly HashSet<string> Male =
        Spelling.Set("m male man mann mannlich maennlich homme masculin hombre masculino maschio maschile uomo mand");

    private static readonly Dictionary<(string Attribute, string Unit), double> Factors = new (string Attribute, string Units, double Factor)[]
        {
            ("mass", "kg kgs", 1), ("mass", "lb lbs pounds", 0.45359237),
            ("height", "cm", 1), ("height", "m", 100), ("height", "in inch inches", 2.54),
            ("age", "y yr yrs year years j jahre ans anos anni ar", 1),
        }
        .SelectMany(entry => Spelling.Set(entry.Units).Select(unit => ((entry.Attribute, unit), entry.Factor)))
        .ToDictionary();

    public static bool IsAttribute(ColumnLabel label) =>
        Attributes.TryGetValue(label.Key, out var attribute) && (label.Unit.Length == 0 || Factors.ContainsKey((attribute, Spelling.Key(label.Unit))));

    public static bool IsMass(ColumnLabel label) => Attributes.GetValueOrDefault(label.Key) == "mass";

    public static SubjectAttributes Read(IReadOnlyList<TextRow> rows, List<string> warnings)
    {
        var subject = new SubjectAttributes();
        foreach (var (index, row) in rows.Index())
        {
            // A row that names several attributes side by side has their values below it.
            var isHeader = row.Cells.Zip(row.Cells.Skip(1)).Any(pair => IsName(pair.First) && IsName(pair.Second));
            for (var column = 0; column < row.Cells.Length; column++)
            {
                var parts = row[column].Split([':', '='], 2, StringSplitOptions.TrimEntries);
                if (ColumnLabel.Parse(parts[0]) is var label && Attributes.TryGetValue(label.Key, out var attribute))
                {
                    var values = parts is [_, { Length: > 0 } inline] ? [inline]
                        : isHeader ? [rows.ElementAtOrDefault(index + 1)?[column] ?? ""]
                        : row.Cells.Skip(column + 1).Take(6).SkipWhile((cell, skipped) => cell.Length == 0 && skipped < 2).ToArray();
                    Set(subject, attribute, label.Unit, values, warnings);
                }
            }
        }

        return subject;

        static bool IsName(string cell) => Attributes.ContainsKey(ColumnLabel.Parse(cell).Key);
    }

    private static void Set(SubjectAttributes subject, string attribute, string unit, string[] cells, List<string> warnings)
    {
        var text = cells.FirstOrDefault("");
        var (amount, hasUnit) = Amount(attribute, Spelling.Key(unit), cells);
        switch (attribute)
        {
            case "sex" when subject.Sex.Length == 0:
                subject.Sex = Female.Contains(Spelling.Key(text)) ? "female" : Male.Contains(Spelling.Key(text)) ? "male" : "";
                break;
            case "group":
                subject.Group = text;
                break;
            case "age" when !subject.HasAge && amount is > 0 and < 125:
                subject.Age = amount;
                break;
            case "height" when !subject.HasHeight && (hasUnit || amount > 100 ? amount : amount * 100) is > 40 and < 260 and var height:
                subject.Height = height;
                break;
            case "mass" when !subject.HasMass && amount is > 2 and < 400:
                subject.Mass = amount;
                warnings.AddRange(hasUnit ? [] : [$"The body mass of {amount} has no unit, and is read as kg."]);
                break;
        }
    }

    // Where the amount is given twice, as in "156.2, lb, 71, kg", the metric one has not been rounded on the way.
    private static (double Amount, bool HasUnit) Amount(string attribute, string labelUnit, string[] cells)
    {
        (double, bool) best = (double.NaN, false);
        for (var i = 0; i < cells.Length && Quantity().Match(cells[i]) is { Success: true } match; i += 2)
        {
            var next = Spelling.Key(cells.ElementAtOrDefault(i + 1) ?? "");
            var unit = Spelling.Key(match.Groups["unit"].Value) is { Length: > 0 } own ? own : Factors.ContainsKey((attribute, next)) ? next : labelUnit;
            var hasUnit = Factors.TryGetValue((attribute, unit), out var factor);
            if (NumberText.TryParse(match.Groups["number"].ValueSpan, out var number, out _) && (hasUnit || unit.Length == 0) && (i == 0 || (factor == 1 && unit == next)))
            {
                best = (Math.Round(number * (hasUnit ? factor : 1), 4), hasUnit);
            }
        }

        return best;
    }

    [GeneratedRegex(@"^(?<number>[0-9]+([.,][0-9]+)?)\s*(?<unit>\p{L}*)\.?$")]
    private static partial Regex Quantity();
}

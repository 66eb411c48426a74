using CardioMesh.Formats.Channels;

namespace CardioMesh.Formats.Tables;

internal enum SubjectAttribute
{
    Mass,
    Height,
    Age,
    Sex,
    Group,
}

/// <summary>The words and units in which exports describe a person.</summary>
internal static class SubjectWords
{
    private static readonly Dictionary<SubjectAttribute, HashSet<string>> Names = new()
    {
        [SubjectAttribute.Mass] = Spelling.Set(
            "subjectmass mass weight bodymass bodyweight gewicht korpergewicht poids peso vekt vikt vaegt paino"),
        [SubjectAttribute.Height] = Spelling.Set(
            "subjectheight height stature grosse groesse korpergrosse taille altura talla altezza hoyde langd hojde"),
        [SubjectAttribute.Age] = Spelling.Set("subjectage age alter edad eta alder"),
        [SubjectAttribute.Sex] = Spelling.Set("subjectsex sex gender geschlecht sexe sexo sesso kjonn kon"),
        [SubjectAttribute.Group] = Spelling.Set("subjectgroup"),
    };

    private static readonly HashSet<string> Female = Spelling.Set(
        "f w k female woman weiblich frau femme feminin mujer femenino femmina femminile donna kvinne kvinna kvinde");

    private static readonly HashSet<string> Male = Spelling.Set(
        "m male man mann mannlich maennlich homme masculin hombre masculino maschio maschile uomo mand");

    /// <summary>
    /// Null for any other header, and for one such as "Weight (N)" whose unit is not the attribute's.
    /// </summary>
    public static SubjectAttribute? AttributeOf(ColumnLabel label)
    {
        foreach (var (attribute, names) in Names)
        {
            if (names.Contains(label.Key))
            {
                var isText = attribute is SubjectAttribute.Sex or SubjectAttribute.Group;
                return isText || label.Unit.Length == 0 || Factor(attribute, label.Unit) is not null ? attribute : null;
            }
        }

        return null;
    }

    public static bool IsAttribute(ColumnLabel label) => AttributeOf(label) is not null;

    /// <summary>What turns an amount in this unit into kg, cm or years.</summary>
    public static double? Factor(SubjectAttribute attribute, string unit) => (attribute, Spelling.Key(unit)) switch
    {
        (SubjectAttribute.Mass, "kg" or "kgs") => 1,
        (SubjectAttribute.Mass, "lb" or "lbs" or "pounds") => 0.45359237,
        (SubjectAttribute.Height, "cm") => 1,
        (SubjectAttribute.Height, "m") => 100,
        (SubjectAttribute.Height, "in" or "inch" or "inches") => 2.54,
        (SubjectAttribute.Age, "y" or "yr" or "yrs" or "year" or "years") => 1,
        (SubjectAttribute.Age, "j" or "jahre" or "ans" or "anos" or "anni" or "ar") => 1,
        _ => null,
    };

    /// <summary>Empty where the text is neither.</summary>
    public static string SexOf(string text) =>
        Female.Contains(Spelling.Key(text)) ? "female" : Male.Contains(Spelling.Key(text)) ? "male" : "";
}

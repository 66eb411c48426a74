using CardioMesh.Core;
using CardioMesh.V1;

namespace CardioMesh.Prediction.Features;

/// <summary>A subject's attributes as numbers. The mass is always known, since models work per kg.</summary>
public sealed class Person
{
    public const double MinMass = 2, MaxMass = 500;

    private readonly SubjectAttributes attributes;

    public Person(SubjectAttributes? given, double? mass = null)
    {
        attributes = given ?? new();
        Mass = mass ?? (attributes.HasMass ? attributes.Mass : throw RefusalException.BadData(
            "MASS_MISSING", "The body mass is unknown. Give `mass` in kg, or the subject's attribute 'mass'."));
        if (Mass is not (>= MinMass and <= MaxMass))
        {
            throw RefusalException.BadData("BAD_MASS", $"The body mass is {Mass}. Give it in kg, from 2 to 500.");
        }
    }

    public double Mass { get; }

    /// <summary>Null where it is unknown.</summary>
    public double? Find(string attribute) => attribute switch
    {
        "mass" => Mass,
        "age" when attributes is { HasAge: true, Age: >= 0 and <= 150 } => attributes.Age,
        "height" when attributes is { HasHeight: true, Height: > 0 and <= 300 } => attributes.Height,
        "sex" when attributes.Sex is "female" or "male" => attributes.Sex is "male" ? 1 : 0,
        _ => null,
    };
}

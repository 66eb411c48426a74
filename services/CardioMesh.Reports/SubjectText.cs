using CardioMesh.V1;

namespace CardioMesh.Reports;

public static class SubjectText
{
    /// <summary>What is known of a person, such as "female, 34 years, 61 kg".</summary>
    public static string Describe(SubjectAttributes? known)
    {
        known ??= new();
        string[] parts =
        [
            known.Sex,
            known.HasAge ? $"{known.Age:0.#} years" : "",
            known.HasMass ? $"{known.Mass:0.#} kg" : "",
            known.HasHeight ? $"{known.Height:0.#} cm" : "",
        ];
        return string.Join(", ", parts.Where(part => part != ""));
    }
}

using CardioMesh.V1;

namespace CardioMesh.Core.Analyses;

/// <summary>The attributes of a subject that an analysis can read. The store holds these numbers.</summary>
[Flags]
public enum SubjectTraits
{
    None = 0,
    Mass = 1,
    Age = 2,
    Sex = 4,
    Height = 8,
    All = Mass | Age | Sex | Height,
}

public static class SubjectAttributeExtensions
{
    public static SubjectAttributes Only(this SubjectAttributes? attributes, SubjectTraits traits)
    {
        var kept = new SubjectAttributes(attributes ?? new()) { Group = "" };
        foreach (var trait in Each(~traits))
        {
            SubjectAttributes.Descriptor.Fields[$"{trait}".ToLowerInvariant()].Accessor.Clear(kept);
        }

        return kept;
    }

    public static SubjectTraits Differences(this SubjectAttributes? one, SubjectAttributes? other) =>
        Each(SubjectTraits.All)
            .Where(trait => !one.Only(trait).IsSameAs(other.Only(trait)))
            .Aggregate(SubjectTraits.None, (all, trait) => all | trait);

    private static IEnumerable<SubjectTraits> Each(SubjectTraits traits) =>
        Enum.GetValues<SubjectTraits>().Where(trait => int.IsPow2((int)trait) && traits.HasFlag(trait));
}

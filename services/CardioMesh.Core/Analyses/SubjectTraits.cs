using CardioMesh.V1;
using Google.Protobuf.Reflection;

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
    private static readonly (SubjectTraits Trait, FieldDescriptor Field)[] Fields =
    [
        .. from trait in Enum.GetValues<SubjectTraits>()
           where int.IsPow2((int)trait)
           select (trait, SubjectAttributes.Descriptor.Fields[$"{trait}".ToLowerInvariant()]),
    ];

    public static SubjectAttributes Only(this SubjectAttributes? attributes, SubjectTraits traits)
    {
        var kept = new SubjectAttributes(attributes ?? new()) { Group = "" };
        foreach (var (trait, field) in Fields)
        {
            if (!traits.HasFlag(trait))
            {
                field.Accessor.Clear(kept);
            }
        }

        return kept;
    }

    public static SubjectTraits Differences(this SubjectAttributes? one, SubjectAttributes? other) =>
        one.IsSameAs(other)
            ? SubjectTraits.None
            : Fields.Select(each => each.Trait)
                .Where(trait => !one.Only(trait).IsSameAs(other.Only(trait)))
                .Aggregate(SubjectTraits.None, (all, trait) => all | trait);
}

using System.Globalization;

namespace CardioMesh.Core.Results;

/// <summary>A recording's name, then <c>/results/</c> and the result's position in its study's log.</summary>
public sealed record ResultName(ResourceName Recording, long Id)
{
    /// <exception cref="RefusalException">It is not of that form.</exception>
    public static ResultName Parse(string text) =>
        text.Split('/') is [.. var parent, "results", var id]
        && long.TryParse(id, NumberStyles.None, CultureInfo.InvariantCulture, out var position)
            ? new(ResourceName.ParseRecording(string.Join('/', parent)), position)
            : throw RefusalException.BadOption(
                "name", "A result's name is its recording's name, then /results/ and a number.");

    public override string ToString() => $"{Recording}/results/{Id}";
}

namespace CardioMesh.Reports.Figures;

/// <summary>
/// A panel's scale. Panels that are given the same instance share one range. A string converts to one.
/// </summary>
/// <param name="title">What is measured, with its unit, such as "Time (s)".</param>
public sealed class Axis(string title)
{
    public string Title { get; } = title;

    /// <summary>Values of 0 or less are then left out.</summary>
    public bool IsLogarithmic { get; init; }

    /// <summary>Default: a little below the data.</summary>
    public double? Min { get; init; }

    /// <summary>Default: a little above the data.</summary>
    public double? Max { get; init; }

    /// <summary>
    /// The distance between ticks on a linear axis, such as 3 for hours of the day. Default: a round number.
    /// </summary>
    public double? Step { get; init; }

    /// <summary>Names for the positions 0, 1, 2 and so on, shown in place of numbers.</summary>
    public IReadOnlyList<string> Categories { get; init; } = [];

    public static implicit operator Axis(string title) => new(title);

    /// <summary>The title "name (unit)", or the name alone for a pure number.</summary>
    public static string Titled(string name, string unit) => unit.Length > 0 ? $"{name} ({unit})" : name;
}

namespace CardioMesh.Reports.Figures.Drawing;

/// <summary>An axis once its range and its length on the page are known.</summary>
internal sealed record Scale(Axis Axis, double Min, double Max, double Length)
{
    private const double Padding = 0.04;

    // Far beyond any measurement, and small enough that a range of such values cannot overflow.
    private const double Largest = 1e150;

    /// <summary>The range that holds the values with a little room. It is never empty, whatever they are.</summary>
    /// <param name="restsOnZero">Bars stand on the axis, with no room below.</param>
    public static Scale Fit(Axis axis, IEnumerable<double> values, bool restsOnZero)
    {
        var scale = new Scale(axis, 0, 0, 0);
        var (low, high) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var value in values.Where(scale.Admits))
        {
            (low, high) = (Math.Min(low, value), Math.Max(high, value));
        }

        (low, high) = low <= high ? (scale.Straighten(low), scale.Straighten(high)) : (0, 1);
        var hasMin = axis.Min is { } min && scale.Admits(min);

        // The room above the data goes by the whole axis, or a point far from a fixed start would be cut off.
        low = hasMin ? Math.Min(low, scale.Straighten(axis.Min!.Value)) : low;
        var room = IsRange(low, high) ? Padding * (high - low) : low == 0 ? 1 : Math.Abs(low) / 10;
        (low, high) = axis.Categories.Count > 0
            ? (-0.6, axis.Categories.Count - 0.4)
            : (restsOnZero && low == 0 && !axis.IsLogarithmic ? 0 : low - room, high + room);

        low = hasMin ? scale.Straighten(axis.Min!.Value) : low;
        high = axis.Max is { } max && scale.Admits(max) ? scale.Straighten(max) : high;
        if (!IsRange(low, high))
        {
            (low, high) = hasMin ? (low, low + 1 + Math.Abs(low) / 10) : (high - 1 - Math.Abs(high) / 10, high);
        }

        return scale with { Min = scale.Restore(low), Max = scale.Restore(high) };
    }

    /// <summary>Whether the value has a place on this kind of axis, in range or not.</summary>
    public bool Admits(double value) => value < Largest && value > (Axis.IsLogarithmic ? 1 / Largest : -Largest);

    public bool Contains(double value) => value >= Min && value <= Max;

    /// <summary>The distance from the axis's start.</summary>
    public double Offset(double value) =>
        Length * (Straighten(value) - Straighten(Min)) / (Straighten(Max) - Straighten(Min));

    /// <summary>Which cell of this size the value is in. All that lies off one end shares a cell.</summary>
    public int Cell(double value, double size) =>
        (int)Math.Floor(Math.Clamp(Offset(value), -size, Length + size) / size);

    private static bool IsRange(double low, double high) => high - low > 1e-9 * Math.Abs(high) + 1 / Largest;

    private double Straighten(double value) => Axis.IsLogarithmic ? Math.Log10(value) : value;

    private double Restore(double value) => Axis.IsLogarithmic ? Math.Pow(10, value) : value;
}

namespace CardioMesh.Tilt.Search;

/// <summary>How a model's coefficients are estimated. Responses spell these in capitals.</summary>
internal enum Structure
{
    /// <summary>Equation error, with the offset as a parameter.</summary>
    Oarx,

    /// <summary>Equation error, with the means removed.</summary>
    Arx,

    /// <summary>Output error, with the means removed.</summary>
    Oe,

    /// <summary>Output error, with the offset as a parameter and the poles confined to plausible ones.</summary>
    Ooe,
}

/// <summary>One point of the search's grid.</summary>
/// <param name="Delay">In samples.</param>
internal readonly record struct Shape(Structure Structure, int Na, int Nb, int Delay)
{
    public const int DelayStep = 3;
    public const int MaxDelay = 99;

    public static IReadOnlyList<int> Delays { get; } =
        [.. Enumerable.Range(0, MaxDelay / DelayStep + 1).Select(index => index * DelayStep)];

    public int Order => Na + Nb;

    /// <summary>The paper's grid: 510 shapes with two poles allowed, and 204 with one.</summary>
    public static IEnumerable<Shape> Published(int maxPoles) =>
        from structure in (Structure[])[Structure.Oarx, Structure.Arx, Structure.Oe]
        from na in Enumerable.Range(1, maxPoles)
        where structure != Structure.Oe || na == 2
        from nb in Enumerable.Range(1, 3)
        from delay in Delays
        select new Shape(structure, na, nb, delay);
}

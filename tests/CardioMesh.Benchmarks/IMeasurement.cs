namespace CardioMesh.Benchmarks;

/// <summary>
/// A comparison or a simulation that is too long for the tests. It prints its figures and judges nothing.
/// </summary>
internal interface IMeasurement
{
    /// <summary>The word that selects it, such as <c>kinetics-speed</c>.</summary>
    string Name { get; }

    /// <summary>Whether it times our code in this process, which must then compile as the product does.</summary>
    bool TimesThisProcess => false;

    Task RunAsync();
}

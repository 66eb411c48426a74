namespace CardioMesh.Benchmarks;

/// <summary>
/// A comparison or a simulation that is too long for the tests. It prints its figures and judges nothing.
/// </summary>
internal interface IMeasurement
{
    /// <summary>The word that selects it, such as <c>kinetics-speed</c>.</summary>
    string Name { get; }

    Task RunAsync();
}

using CardioMesh.V1;

namespace CardioMesh.Analyses;

/// <summary>One kind of visit in the demo's simulated study.</summary>
public interface IDemoScenario
{
    /// <summary>The id of the recording, such as <c>step-test</c>.</summary>
    string RecordingId { get; }

    /// <summary>What is being compared, with its unit, such as "tau (s)".</summary>
    string Quantity { get; }

    DemoVisit Simulate(Random random);

    /// <summary>The quantity as a result has it, or null for a result that does not hold it.</summary>
    Estimate? Fitted(Result result);
}

/// <summary>A simulated visit, the rules that analyse it, and the true value that they should find.</summary>
public sealed record DemoVisit(SignalSet Signals, IReadOnlyList<Rule> Rules, double Truth);

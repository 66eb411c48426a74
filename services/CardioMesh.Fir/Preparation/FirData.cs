using CardioMesh.Core.Results;
using CardioMesh.Core.Signals;
using CardioMesh.Fir.Regression;

namespace CardioMesh.Fir.Preparation;

/// <summary>Input and output on one grid. An input's value acts from its time until the next.</summary>
internal sealed record FirData(TimeGrid Grid, double[] Input, double[] Output)
{
    /// <summary>The input before the grid's start.</summary>
    public required double Rest { get; init; }

    public required int Order { get; init; }

    public required bool[] Fitted { get; init; }

    public required bool[] HeldOut { get; init; }

    public required int MissingRows { get; init; }

    public required Notices Notices { get; init; }

    /// <summary>The output as it was measured. Null where it is denser than the grid, which holds its means.</summary>
    public required Series? Samples { get; init; }

    /// <summary>Whether input from before the record still acts on the first fitted row.</summary>
    public required bool DependsOnEarlierInput { get; init; }

    /// <summary>Whether values differ by more than rounding.</summary>
    public static bool Varies(IEnumerable<double> values)
    {
        var (low, high) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var value in values)
        {
            (low, high) = (Math.Min(low, value), Math.Max(high, value));
        }

        return high - low > Math.Max(1e-10 * Math.Abs(high), 1 / FirChannels.Largest);
    }

    /// <param name="initialTerms">How many terms of the <see cref="InitialTransient"/> are fitted too.</param>
    public NormalEquations ToEquations(int initialTerms, CancellationToken cancellation)
    {
        var transient = InitialTransient.OnGrid(this, initialTerms);
        return new(new Regressors(Input, Rest, Fitted, Order, transient, cancellation), Output, cancellation);
    }

    public double InSampleFit(double[] simulated) => FitPercent.Of(Output, simulated, Fitted);

    /// <summary>Null where nothing is held out, or nothing that varies.</summary>
    public double? HeldOutFit(double[] simulated) =>
        Varies(Output.Where((_, time) => HeldOut[time])) ? FitPercent.Of(Output, simulated, HeldOut) : null;
}

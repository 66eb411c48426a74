using CardioMesh.Core;
using CardioMesh.Fir.Preparation;
using CardioMesh.V1;

namespace CardioMesh.Fir;

/// <summary>The most that a fit holds at once: some columns as long as the grid, and some square matrices.</summary>
internal sealed record FirMemory(int Columns, int Matrices)
{
    private const int BytesPerSample = 32;

    /// <summary>The first-order fit is to the output's own samples, which may outnumber the rows.</summary>
    private const int BytesPerFittedSample = 200;

    private const int FixedBytes = 2 << 20;

    public static FirMemory OfIdentification { get; } = new(Columns: 24, Matrices: 14);

    /// <summary>A cohort's fits have no intervals, except that the L1 penalty is chosen from them.</summary>
    public static FirMemory OfCohort(FirOptions options) =>
        options.Estimator is "kernel-l1" ? OfIdentification : new(Columns: 18, Matrices: 7);

    /// <param name="fittedSamples">The output's samples on the grid, or its rows where it is averaged.</param>
    public void Check(FirChannels channels, FirOptions options, int rows, int fittedSamples, Limits limits)
    {
        double order = options.HasOrder
            ? Math.Min(options.Order, rows)
            : Math.Min(FirParameters.LongestDefaultOrder, rows / 3);
        limits.CheckAnalysisBytes(
            FixedBytes
            + sizeof(double) * ((double)Columns * rows + Matrices * order * order)
            + (double)BytesPerSample * (channels.Input.Count + channels.Output.Count)
            + (double)BytesPerFittedSample * fittedSamples,
            "raise `step`, lower `order`, or fit a part between `start` and `end`");
    }
}

using CardioMesh.Tilt.Models;

namespace CardioMesh.Tilt.Search;

/// <summary>Fits and cross-validates the candidates on one window, which is all the data that it is given.</summary>
internal sealed class ModelSearch(double[] input, double[] output, CancellationToken cancellation)
{
    private readonly LaggedSums sums = new(input, output);
    private readonly double[] scratch = new double[output.Length];

    /// <summary>As in the paper, a model's rows begin after its delay.</summary>
    public List<Candidate> Published(int maxPoles) =>
        [.. Shape.Published(maxPoles).Select(shape => Score(Fit(shape, first: shape.Delay), block: 1))];

    /// <summary>
    /// Adds the OOE models, and scores all on the same rows so that delays compare fairly. Errors are averaged
    /// over 10 s first: breathing and Mayer waves would otherwise drown the differences between models.
    /// </summary>
    public List<Candidate> Extended(int maxPoles, double settlingLimit)
    {
        var confined = new ConfinedOutputError(input, output, settlingLimit);
        return
        [
            .. Enumerable.Range(1, maxPoles)
                .SelectMany(poles => confined.Fit(poles, cancellation))
                .Concat(Shape.Published(maxPoles).Select(shape => Fit(shape, first: 0)))
                .Select(fits => Score(fits, Sampling.Block)),
        ];
    }

    private Candidate Score(FoldFits fits, int block)
    {
        cancellation.ThrowIfCancellationRequested();
        return Candidate.Score(fits, input, output, block, scratch);
    }

    private FoldFits Fit(Shape shape, int first)
    {
        var (folds, all) = (Rows.Folds(first, output.Length), Rows.All(first, output.Length));
        return shape.Structure == Structure.Oe
            ? new FoldFits(shape, folds, OutputError(folds), () => OutputError([all])[0])
            : new FoldFits(
                shape,
                folds,
                Array.ConvertAll(folds, rows => Arx.Fit(sums, shape, rows)),
                () => Arx.RefineByInstruments(Arx.Fit(sums, shape, all), shape, input, output, first));

        TransferFunction[] OutputError(Rows[] rows) => OutputErrorFit.Fit(input, output, sums, shape, rows);
    }
}

using System.Numerics.Tensors;
using CardioMesh.Tilt.Models;

namespace CardioMesh.Tilt.Search;

/// <summary>The outcome of a search.</summary>
/// <param name="Winner">Null where the mean is the model.</param>
/// <param name="Rejections">Why each rejected candidate was rejected.</param>
internal sealed record Selection(
    Candidate? Winner, TransferFunction Model, List<Candidate> Candidates, Dictionary<Shape, string> Rejections);

/// <summary>
/// Each structure sends its best cross-validated candidate, refitted on the whole window, to a final.
/// </summary>
internal sealed class ModelSelector(
    double[] input, double[] output, int maxPoles, double settlingLimit, CancellationToken cancellation)
{
    private readonly Dictionary<Shape, string> rejections = [];

    /// <summary>The paper's steps. A structure whose best is rejected has no finalist.</summary>
    public Selection Published()
    {
        var smoothed = Sampling.Smooth(output, cancellation);
        return Select(
            new ModelSearch(input, output, cancellation).Published(maxPoles),
            triesEach: 1,
            (candidate, model) => candidate.MedianR2 < 0 ? "worse-than-mean" : Unsettled(model),
            (order, simulated) => TensorPrimitives.Distance<double>(simulated, smoothed) * (1 + 0.05 * order));
    }

    /// <summary>
    /// A rejected candidate gives way to the next. Whether a model beats the mean is left to the gain's interval, which
    /// answers that more steadily than the folds do. The final averages the error rather than the output alone, which
    /// would favour models slower than the truth.
    /// </summary>
    public Selection Extended() =>
        Select(
            new ModelSearch(input, output, cancellation).Extended(maxPoles, settlingLimit),
            triesEach: int.MaxValue,
            (_, model) => Unsettled(model) ?? Implausible(model),
            (order, simulated) =>
            {
                TensorPrimitives.Subtract(output, simulated, simulated);
                return Math.Sqrt(Candidate.MeanSquare(simulated, Sampling.Block)) / Math.Pow(0.95, order);
            });

    private Selection Select(
        List<Candidate> candidates,
        int triesEach,
        Func<Candidate, TransferFunction, string?> whyRejected,
        Func<int, double[], double> finalError)
    {
        var finalists = new List<(Candidate Candidate, TransferFunction Model)>();
        foreach (var structure in candidates.GroupBy(candidate => candidate.Shape.Structure))
        {
            foreach (var candidate in structure.OrderBy(candidate => candidate.Penalised).Take(triesEach))
            {
                cancellation.ThrowIfCancellationRequested();
                var model = candidate.Refit();
                if (whyRejected(candidate, model) is not { } reason)
                {
                    finalists.Add((candidate, model));
                    break;
                }

                rejections[candidate.Shape] = reason;
            }
        }

        (Candidate? winner, var chosen) = finalists.Count == 0
            ? (null, new TransferFunction([], [], Delay: 0, TensorPrimitives.Average<double>(output)))
            : finalists.MinBy(each => finalError(each.Candidate.Shape.Order, each.Model.Simulate(input)));
        return new Selection(winner, chosen, candidates, rejections);
    }

    private string? Unsettled(TransferFunction model) =>
        !model.IsStable ? "unstable"
        : StepResponse.Of(model, settlingLimit).SettlingSeconds > settlingLimit ? "too-slow"
        : null;

    private string? Implausible(TransferFunction model) =>
        Plausibility.Faults(model, StepResponse.Of(model, settlingLimit)).Any() ? "implausible" : null;
}

using CardioMesh.Prediction.Features;
using CardioMesh.Prediction.Training;
using CardioMesh.V1;

namespace CardioMesh.Prediction.Models;

/// <summary>
/// A checksum shows only that a file is whole. These checks show that evaluating it is safe and ends.
/// </summary>
internal static class ModelCheck
{
    private const int MaxTimeConstants = 16;
    private const double MaxCoefficient = 1e6;

    /// <summary>Null for a sound model.</summary>
    public static string? FaultOf(Vo2Model model)
    {
        if (model.Card is not { Filter: { } filter, Mass: not null, Vo2Kg: not null, Validation.Options: not null } card
            || !ModelKind.Names.Contains(card.Kind))
        {
            return "its card is incomplete";
        }

        if (TrainingLimits.FaultOf([.. card.Features.Select(feature => feature.Name)]) is not null
            || card.Features.Any(feature => feature.Range is null)
            || !IsSound(filter))
        {
            return "its features or filters make no sense";
        }

        var width = Design.Of(new FeatureSet(card.Features, filter)).Width;
        var fits = IsSound(model.Linear ?? new(), width)
            && IsSound(model.Level ?? new(), width)
            && model.Neurons.All(neuron => IsSound(neuron, width))
            && model.Trees.All(tree => IsSound(tree, width))
            && card.Calibration is null or { Gain: >= 0.1 and <= 10 }
            && IsSound(model.Errors);
        return fits ? null : "its coefficients do not fit its features";
    }

    private static bool IsSound(Vo2Filter filter) =>
        filter is { Rate: >= 0.1 and <= 10, MaxGap: >= 1 and <= TrainingLimits.LongestGap }
        && filter.TimeConstants.Count <= MaxTimeConstants
        && filter.BackwardTimeConstants.Count <= (filter.ZeroPhase ? MaxTimeConstants : 0)
        && filter.TimeConstants.Concat(filter.BackwardTimeConstants).All(tau => tau > 0)
        && (!filter.HasCutoff || (filter.Cutoff > 0 && filter.Cutoff < filter.Rate / 2));

    private static bool IsSound(Vo2ErrorModel? errors) =>
        errors is
        {
            Floor: >= 0 and < MaxCoefficient,
            Slope: >= 0 and < MaxCoefficient,
            Reach: { Low: > -MaxCoefficient and <= 0, High: >= 0 and < MaxCoefficient },
            HalfWeightTime: >= 0 and < MaxCoefficient,
        };

    private static bool IsSound(Vo2Linear linear, int width) =>
        (linear.Weights.Count == 0 || linear.Weights.Count == width)
            && linear.Weights.Append(linear.Intercept).All(double.IsFinite);

    private static bool IsSound(Vo2Neuron neuron, int width) =>
        neuron.Weights.Count == width && neuron.Weights.Append(neuron.Bias).Append(neuron.Output).All(double.IsFinite);

    private static bool IsSound(Vo2Tree tree, int width)
    {
        var nodes = tree.Columns.Count;
        return tree.Thresholds.Count == nodes && tree.Left.Count == nodes && tree.Right.Count == nodes
            && tree.Leaves.Count == nodes + 1
            && tree.Leaves.All(float.IsFinite)
            && tree.Columns.All(column => column >= 0 && column < width)
            && Enumerable.Range(0, nodes).All(node => Leads(node, tree.Left[node]) && Leads(node, tree.Right[node]));

        bool Leads(int node, int child) => child < 0 ? ~child <= nodes : child > node && child < nodes;
    }
}

using System.Numerics.Tensors;
using CardioMesh.V1;

namespace CardioMesh.Prediction.Models;

/// <summary>
/// A model's coefficients as arrays: from a row of columns to VO2 in mL/kg/min, before any personal gain.
/// </summary>
internal sealed class Regression(Vo2Model model)
{
    private readonly double intercept = model.Linear?.Intercept ?? 0;
    private readonly double[] weights = model.Linear?.Weights.ToArray() ?? [];
    private readonly Tree[] trees = [.. model.Trees.Select(tree => new Tree(tree))];
    private readonly Neuron[] neurons =
        [.. model.Neurons.Select(each => new Neuron(each.Bias, [.. each.Weights], each.Output))];

    public double At(double[] row)
    {
        var sum = intercept + (weights.Length > 0 ? TensorPrimitives.Dot<double>(weights, row) : 0);
        foreach (var tree in trees)
        {
            sum += tree.At(row);
        }

        foreach (var neuron in neurons)
        {
            sum += neuron.Output * Math.Tanh(neuron.Bias + TensorPrimitives.Dot<double>(neuron.Weights, row));
        }

        return Math.Max(sum, 0);
    }

    private readonly record struct Neuron(double Bias, double[] Weights, double Output);

    private readonly record struct Node(int Column, float Threshold, int Left, int Right);

    private sealed class Tree(Vo2Tree tree)
    {
        private readonly Node[] nodes =
            [.. tree.Columns.Select((column, i) => new Node(column, tree.Thresholds[i], tree.Left[i], tree.Right[i]))];

        private readonly float[] leaves = [.. tree.Leaves];

        public float At(double[] row)
        {
            var next = nodes.Length > 0 ? 0 : -1;
            while (next >= 0)
            {
                var node = nodes[next];
                next = (float)row[node.Column] <= node.Threshold ? node.Left : node.Right;
            }

            return leaves[~next];
        }
    }
}

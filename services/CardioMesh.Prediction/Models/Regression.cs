using System.Numerics.Tensors;
using CardioMesh.V1;

namespace CardioMesh.Prediction.Models;

/// <summary>
/// A model's coefficients as arrays: from rows of columns to VO2 in mL/kg/min, before any personal gain and
/// before it is kept from falling below zero.
/// </summary>
internal sealed class Regression(Vo2Model model)
{
    /// <summary>
    /// A person's level drifts, so its mean forgets: slowly if causal, and sooner where it sees both sides.
    /// </summary>
    private const double MemorySeconds = 2 * 3600, ReachSeconds = 20 * 60;

    private readonly Linear linear = new(model.Linear ?? new());
    private readonly Linear? level = model.Level is null ? null : new(model.Level);
    private readonly Tree[] trees = [.. model.Trees.Select(tree => new Tree(tree))];
    private readonly Neuron[] neurons =
        [.. model.Neurons.Select(each => new Neuron(each.Bias, [.. each.Weights], each.Output))];

    /// <param name="rows">Of one recording, in order of time.</param>
    /// <param name="memory">The level so far and the seconds behind it, which move on.</param>
    public double[] Along(IEnumerable<double[]> rows, int count, double secondsPerRow, bool isTwoSided, double[] memory)
    {
        var (values, levels, next) = (new double[count], new double[level is null ? 0 : count], 0);
        foreach (var row in rows)
        {
            if (level is not null)
            {
                levels[next] = level.At(row);
            }

            values[next++] = At(row);
        }

        if (level is not null)
        {
            TensorPrimitives.Add(
                values, isTwoSided
                    ? MeanAround(levels, secondsPerRow)
                    : MeanSoFar(levels, secondsPerRow, memory), values);
        }

        return values;
    }

    private static double[] MeanSoFar(double[] levels, double secondsPerRow, double[] memory) =>
        Array.ConvertAll(levels, each =>
        {
            memory[1] = Math.Min(memory[1] + secondsPerRow, MemorySeconds);
            return memory[0] += Math.Min(secondsPerRow / memory[1], 1) * (each - memory[0]);
        });

    /// <summary>With weights that fall exponentially on both sides.</summary>
    private static double[] MeanAround(double[] levels, double secondsPerRow)
    {
        var decay = Math.Exp(-secondsPerRow / ReachSeconds);
        return [.. SumAround(levels).Zip(SumAround(Array.ConvertAll(levels, _ => 1.0)), (sum, weight) => sum / weight)];

        double[] SumAround(double[] values)
        {
            var (sums, before, after) = (new double[values.Length], 0.0, 0.0);
            for (var i = 0; i < values.Length; i++)
            {
                sums[i] += before = decay * before + values[i];
                sums[^(i + 1)] += decay * after;
                after = decay * after + values[^(i + 1)];
            }

            return sums;
        }
    }

    private double At(double[] row)
    {
        var sum = linear.At(row);
        foreach (var tree in trees)
        {
            sum += tree.At(row);
        }

        foreach (var neuron in neurons)
        {
            sum += neuron.Output * Math.Tanh(neuron.Bias + TensorPrimitives.Dot<double>(neuron.Weights, row));
        }

        return sum;
    }

    private sealed class Linear(Vo2Linear linear)
    {
        private readonly double[] weights = [.. linear.Weights];

        public double At(double[] row) =>
            linear.Intercept + (weights.Length > 0 ? TensorPrimitives.Dot<double>(weights, row) : 0);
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

using System.Numerics.Tensors;

namespace CardioMesh.Prediction.Training;

/// <summary>
/// A network's mean squared error plus ridge, with its gradient. The parameters are, for each neuron, its input
/// weights, its bias and its output weight; and last the output's bias.
/// </summary>
internal sealed class NetworkLoss(double[][] inputs, double[] targets, int neurons, double penalty)
{
    private readonly double[][] activations = [.. Enumerable.Range(0, neurons).Select(_ => new double[targets.Length])];
    private readonly double[] errors = new double[targets.Length];

    public int ParameterCount => neurons * PerNeuron + 1;

    private int PerNeuron => inputs.Length + 2;

    public double At(ReadOnlySpan<double> parameters, Span<double> gradient)
    {
        TensorPrimitives.Subtract(parameters[^1], targets, errors);
        for (var neuron = 0; neuron < neurons; neuron++)
        {
            Forward(parameters.Slice(neuron * PerNeuron, PerNeuron), activations[neuron]);
        }

        var loss = TensorPrimitives.SumOfSquares<double>(errors) / errors.Length;
        TensorPrimitives.Multiply(errors, 2.0 / errors.Length, errors);
        gradient[^1] = TensorPrimitives.Sum<double>(errors);
        for (var neuron = 0; neuron < neurons; neuron++)
        {
            var own = (neuron * PerNeuron)..((neuron + 1) * PerNeuron);
            loss += Backward(parameters[own], activations[neuron], gradient[own]);
        }

        return loss;
    }

    private void Forward(ReadOnlySpan<double> own, Span<double> activation)
    {
        activation.Fill(own[^2]);
        for (var input = 0; input < inputs.Length; input++)
        {
            TensorPrimitives.MultiplyAdd(inputs[input], own[input], activation, activation);
        }

        TensorPrimitives.Tanh(activation, activation);
        TensorPrimitives.MultiplyAdd(activation, own[^1], errors, errors);
    }

    /// <returns>The neuron's share of the ridge, from which its bias is free.</returns>
    private double Backward(ReadOnlySpan<double> own, Span<double> activation, Span<double> gradient)
    {
        gradient[^1] = TensorPrimitives.Dot(activation, errors) + 2 * penalty * own[^1];
        var slopes = activation;
        TensorPrimitives.Multiply(activation, activation, slopes);
        TensorPrimitives.Subtract(1, slopes, slopes);
        TensorPrimitives.Multiply(slopes, errors, slopes);
        gradient[^2] = own[^1] * TensorPrimitives.Sum<double>(slopes);
        for (var input = 0; input < inputs.Length; input++)
        {
            gradient[input] = own[^1] * TensorPrimitives.Dot(slopes, inputs[input]) + 2 * penalty * own[input];
        }

        return penalty * (TensorPrimitives.SumOfSquares(own[..^2]) + own[^1] * own[^1]);
    }
}

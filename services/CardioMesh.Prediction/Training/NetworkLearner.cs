using System.Numerics.Tensors;
using CardioMesh.V1;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace CardioMesh.Prediction.Training;

/// <summary>
/// One hidden layer of tanh neurons, fitted by BFGS on standardised data, as in chapter 4 of the thesis.
/// </summary>
/// <param name="Penalty">On the squared weights, beside the mean squared error.</param>
internal sealed record NetworkLearner(int Neurons, double Penalty, int Seed) : ILearner
{
    private const int MaxIterations = 200;
    private const double StartingSpread = 0.2;

    public Vo2Model Fit(IReadOnlyList<Examples> subjects, CancellationToken cancellation)
    {
        Standardised[] inputs =
            [.. Examples.Columns([.. subjects.SelectMany(each => each.Rows)]).Select(Standardised.Of)];
        var target = Standardised.Of([.. subjects.SelectMany(subject => subject.Targets)]);
        var loss = new NetworkLoss(Array.ConvertAll(inputs, input => input.Values), target.Values, Neurons, Penalty);
        var best = Minimize(loss, cancellation);

        var model = new Vo2Model
        {
            Card = new() { Choices = { $"hidden neurons: {Neurons}" } },
            Linear = new() { Intercept = target.Mean + target.Spread * best[^1] },
        };
        foreach (var own in best[..^1].Chunk(inputs.Length + 2))
        {
            double[] weights = [.. inputs.Select((input, i) => input.Spread > 0 ? own[i] / input.Spread : 0)];
            var bias = own[^2] - weights.Zip(inputs, (weight, input) => weight * input.Mean).Sum();
            model.Neurons.Add(new Vo2Neuron { Weights = { weights }, Bias = bias, Output = target.Spread * own[^1] });
        }

        return model;
    }

    private double[] Minimize(NetworkLoss loss, CancellationToken cancellation)
    {
        var start = Vector<double>.Build.Random(loss.ParameterCount, new Normal(0, StartingSpread, new Random(Seed)));
        var (best, least) = (start.ToArray(), double.PositiveInfinity);
        var objective = ObjectiveFunction.Gradient(point =>
        {
            cancellation.ThrowIfCancellationRequested();
            var (parameters, gradient) = (point.ToArray(), new double[point.Count]);
            var value = loss.At(parameters, gradient);
            (best, least) = value < least ? (parameters, value) : (best, least);
            return (value, Vector<double>.Build.Dense(gradient));
        });
        try
        {
            new BfgsMinimizer(1e-7, 1e-9, 1e-10, MaxIterations).FindMinimum(objective, start);
        }
        catch (OptimizationException)
        {
            // Out of iterations or of progress, as is usual for a network. Validation judges the best point reached.
        }

        return best;
    }

    private sealed record Standardised(double[] Values, double Mean, double Spread)
    {
        public static Standardised Of(double[] values)
        {
            var mean = TensorPrimitives.Average<double>(values);
            var spread = values.Min() < values.Max() ? TensorPrimitives.StdDev<double>(values) : 0;
            return new(Array.ConvertAll(values, value => spread > 0 ? (value - mean) / spread : 0), mean, spread);
        }
    }
}

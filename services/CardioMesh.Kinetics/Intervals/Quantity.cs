using CardioMesh.Kinetics.Models;

namespace CardioMesh.Kinetics.Intervals;

/// <summary>Something to report, as a function of a curve's parameters.</summary>
internal sealed class Quantity(Func<double[], double> of)
{
    public static Quantity Parameter(int index) => new(parameters => parameters[index]);

    public static Quantity MeanResponseTime(int phase) =>
        new(parameters => parameters[Curve.Delay(phase)] + parameters[Curve.Tau(phase)]);

    public double At(double[] parameters) => of(parameters);

    /// <summary>By central differences: quantities are few and cheap, and this keeps each to one line.</summary>
    public double[] Gradient(double[] parameters)
    {
        var (nudged, gradient) = ((double[])parameters.Clone(), new double[parameters.Length]);
        for (var k = 0; k < parameters.Length; k++)
        {
            var nudge = 1e-6 * (1 + Math.Abs(parameters[k]));
            nudged[k] = parameters[k] + nudge;
            var above = of(nudged);
            nudged[k] = parameters[k] - nudge;
            gradient[k] = (above - of(nudged)) / (2 * nudge);
            nudged[k] = parameters[k];
        }

        return gradient;
    }
}

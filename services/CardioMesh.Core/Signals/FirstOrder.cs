namespace CardioMesh.Core.Signals;

/// <summary>The system <c>tau y' + y = gain u(t - delay)</c>.</summary>
/// <param name="Tau">Seconds, above 0.</param>
/// <param name="Delay">Seconds, 0 or more.</param>
public readonly record struct FirstOrder(double Gain, double Tau, double Delay = 0)
{
    /// <summary>The response to a unit step at time 0.</summary>
    public double StepAt(double time) => time > Delay ? Gain * (1 - Math.Exp((Delay - time) / Tau)) : 0;

    /// <summary>
    /// The exact output at each sample's time for an input that holds each value until the next sample, so output i
    /// depends on the inputs before i. The delay need not be a whole number of steps.
    /// </summary>
    /// <param name="step">Seconds between samples.</param>
    /// <param name="inputBefore">The input at which the system had settled before the first sample.</param>
    public double[] Simulate(ReadOnlySpan<double> input, double step, double inputBefore = 0)
    {
        var lag = (int)Math.Min(Delay / step, input.Length);
        var decay = Math.Exp(-step / Tau);
        var newerShare = 1 - Math.Exp(-Math.Max((lag + 1) * step - Delay, 0) / Tau);
        var olderShare = 1 - decay - newerShare;
        var output = new double[input.Length];
        var level = inputBefore;
        for (var i = 0; i < output.Length; i++)
        {
            output[i] = Gain * level;
            var newer = i >= lag ? input[i - lag] : inputBefore;
            var older = i > lag ? input[i - lag - 1] : inputBefore;
            level = decay * level + newerShare * newer + olderShare * older;
        }

        return output;
    }
}

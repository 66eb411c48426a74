namespace CardioMesh.Tilt.Models;

/// <summary>What a stable model does after a unit step.</summary>
/// <param name="SettlingSeconds">Until it stays within 2% of the gain, the delay included.</param>
/// <param name="Overshoot">How far it passes the gain, as a share of the gain.</param>
/// <param name="Undershoot">How far it goes the other way, likewise.</param>
internal readonly record struct StepResponse(double SettlingSeconds, double Overshoot, double Undershoot)
{
    public const double Band = 0.02;

    /// <param name="settlingLimit">Seconds. The response is followed far enough past it to see a slow tail.</param>
    public static StepResponse Of(TransferFunction model, double settlingLimit)
    {
        double[] step = [0, .. Enumerable.Repeat(1.0, (int)(Math.Max(1200, 4 * settlingLimit) / Sampling.Step))];
        var response = (model with { Offset = 0 }).Simulate(step).AsSpan(1);
        var (gain, settled, highest, lowest) = (model.Gain, 0, 1.0, 0.0);
        for (var k = 0; k < response.Length && gain != 0; k++)
        {
            var share = response[k] / gain;
            settled = Math.Abs(share - 1) > Band ? k + 1 : settled;
            (highest, lowest) = (Math.Max(highest, share), Math.Min(lowest, share));
        }

        return new StepResponse(settled * Sampling.Step, highest - 1, -lowest);
    }
}

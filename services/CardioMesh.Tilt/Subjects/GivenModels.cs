using CardioMesh.Core;
using CardioMesh.Tilt.Models;
using CardioMesh.V1;

namespace CardioMesh.Tilt.Subjects;

/// <summary>Models that come back from a caller, who may have edited them.</summary>
internal static class GivenModels
{
    private const int MaxModels = 1000;
    private const double Largest = 1e30;

    public static void Check(ICollection<TiltModel> models)
    {
        if (models.Count is 0 or > MaxModels || !models.All(IsSound))
        {
            throw RefusalException.BadData(
                "BAD_MODEL",
                $"Give from 1 to {MaxModels:N0} models as `tilt --json` prints them: "
                + "each stable, named, and with its gain.");
        }
    }

    public static TransferFunction FunctionOf(TiltModel model) =>
        new([.. model.A], [.. model.B], (int)Math.Round(model.Delay / Sampling.Step), model.Offset);

    private static bool IsSound(TiltModel model) =>
        model is { Input.Length: > 0, Output.Length: > 0, Gain: { } gain }
        && model is { A.Count: <= 2, B.Count: <= 3, Delay: >= 0 and <= 3600 }
        && model.B.Concat([model.Offset, model.Angle, model.TestR2, gain.Value, gain.Low, gain.High])
            .All(value => Math.Abs(value) < Largest)
        && FunctionOf(model).IsStable;
}

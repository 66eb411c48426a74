using CardioMesh.Core.Signals;
using CardioMesh.Kinetics.Preparation;
using CardioMesh.V1;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Kinetics.Results;

/// <summary>How closely a curve follows its points.</summary>
internal static class Goodness
{
    private const int MaxListed = 2000;

    public static KineticsDiagnostics Of(double[] values, double[] fitted) => new()
    {
        PointCount = values.Length,
        Rmse = values.Zip(fitted, (value, curve) => value - curve).RootMeanSquare(),
        R = Correlation.Pearson(values, fitted) is var r && double.IsFinite(r) ? r : 0,
    };

    public static IEnumerable<DroppedBreath> List(IEnumerable<Breath> dropped, Series series) =>
        dropped.Take(MaxListed).Select(breath =>
            new DroppedBreath { Time = series.Times[breath.Position], Value = breath.Value, Repeat = breath.Repeat + 1 });
}

using CardioMesh.Core.Statistics;
using CardioMesh.V1;

namespace CardioMesh.Kinetics.Intervals;

/// <summary>The uncertainty of whatever is derived from one fitted curve.</summary>
internal interface IIntervals
{
    /// <summary>Null where the data do not decide the quantity, or it is fixed.</summary>
    EstimatedVariance? Error(Quantity quantity);

    /// <summary>The error of the curve's level at each time, for a band.</summary>
    EstimatedVariance?[] LevelErrors(double[] times) => Array.ConvertAll(times, time => Error(Quantity.Level(time)));

    Estimate Estimate(Quantity quantity, string unit);
}

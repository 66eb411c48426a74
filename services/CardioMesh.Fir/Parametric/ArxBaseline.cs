using CardioMesh.Core.Numerics;
using CardioMesh.Core.Signals;
using CardioMesh.Fir.Preparation;

namespace CardioMesh.Fir.Parametric;

/// <summary>y(t) = a y(t-1) + b u(t-1) + c, by least squares on its one-step predictions.</summary>
internal static class ArxBaseline
{
    /// <returns>Null unless 0 &lt; a &lt; 1, without which it has no time constant.</returns>
    public static Baseline? Fit(FirData data)
    {
        int[] rows =
            [.. Enumerable.Range(1, data.Grid.Count - 1).Where(time => data.Fitted[time] && data.Fitted[time - 1])];
        if (rows.Length <= 3)
        {
            return null;
        }

        var factors = new QrFactors(
            [Column(_ => 1), Column(time => data.Input[time - 1]), Column(time => data.Output[time - 1])]);
        return factors.Regress(Column(time => data.Output[time])) is [var c, var b, > 0 and < 1 and var a]
            ? Baseline.Of(
                data, new FirstOrder(Gain: b / (1 - a), Tau: -data.Grid.Step / Math.Log(a)), offset: _ => c / (1 - a))
            : null;

        double[] Column(Converter<int, double> at) => Array.ConvertAll(rows, at);
    }
}

using CardioMesh.Core.Numerics;
using CardioMesh.Kinetics.Models.Piecewise;
using CardioMesh.Kinetics.Preparation;
using CardioMesh.Kinetics.Windows;
using CardioMesh.V1;
using MathNet.Numerics.Distributions;

namespace CardioMesh.Kinetics.Models;

/// <summary>
/// The model with the least corrected AIC, and the table that shows why; empty where there was no choice.
/// </summary>
internal sealed record ModelChoice(IKineticsModel Model, CurveFit Fit, ModelComparison[] Table)
{
    /// <summary>The models that the options allow and the points can bear, simplest first.</summary>
    public static IKineticsModel[] Candidates(
        KineticsOptions options, FitWindow window, FitPoints points, CancellationToken cancellation)
    {
        var primary = PhaseBounds.Primary(options, window);
        IKineticsModel[] models = options.Model switch
        {
            "mono" => [new MonoModel(primary, cancellation)],
            "bi" when options.FitsPhase1() => [Added(PhaseBounds.Cardiodynamic(options), primary)],
            "bi" => [Added(primary, PhaseBounds.Slow(options))],
            "tri" => [Added(PhaseBounds.Cardiodynamic(options), primary, PhaseBounds.Slow(options))],
            _ when options.HasPhaseCount => [Frozen(options.PhaseCount)],
            _ => [Frozen(1), Frozen(2), Frozen(3)],
        };
        return [models[0], .. models.Skip(1).Where(model => points.Support(model.MinPoints))];

        IKineticsModel Added(params PhaseBounds[] phases) => new AdditiveModel(phases, cancellation);

        IKineticsModel Frozen(int count)
        {
            PhaseBounds[] all = [PhaseBounds.Cardiodynamic(options), primary, PhaseBounds.Slow(options)];
            var draws = options.Search is "stochastic" ? new Draws(options.Draws, options.Seed) : null;
            return new PiecewiseModel(count == 1 ? [primary] : all[..count], draws, cancellation);
        }
    }

    public static ModelChoice Among(IKineticsModel[] models, FitPoints points)
    {
        var fits = Array.ConvertAll(models, model => model.Fit(points));
        if (models is [var only])
        {
            return new(only, fits[0], []);
        }

        var table = Compare([.. models.Zip(fits, (model, fit) => (model.Name, fit.Best))], points);
        var chosen = Array.FindIndex(table, row => row.Chosen);
        return new(models[chosen], fits[chosen], table);
    }

    /// <param name="chosen">Default: the one with the least corrected AIC.</param>
    public static ModelComparison[] Compare(
        (string Name, LeastSquaresFit Best)[] fits, FitPoints points, int? chosen = null)
    {
        // Below this a sum of squares is rounding, which no model deserves credit for.
        var floor = Math.Max(1e-16 * points.Values.Sum(value => value * value), 1e-300);
        var table = fits.Select(fit => new ModelComparison
        {
            Model = fit.Name,
            PhaseCount = fit.Best.Parameters.Length / 3,
            ParameterCount = fit.Best.Free.Length,
            Rss = fit.Best.Rss,
            Aicc = CorrectedAic(Math.Max(fit.Best.Rss, floor), points.Count, fit.Best.Free.Length + 1),
        }).ToArray();
        foreach (var (simpler, row) in table.Zip(table.Skip(1)))
        {
            var (added, left) = (row.ParameterCount - simpler.ParameterCount, points.Count - row.ParameterCount);
            row.F = Math.Max(simpler.Rss - row.Rss, 0) / added / (Math.Max(row.Rss, floor) / left);
            row.P = TailOfF(row.F, added, left);
        }

        table[chosen ?? table.Index().MinBy(row => row.Item.Aicc).Index].Chosen = true;
        return table;
    }

    public static double TailOfF(double f, int added, int left) =>
        Beta.CDF(left / 2.0, added / 2.0, left / (left + added * f));

    private static double CorrectedAic(double rss, int n, int k) =>
        n * Math.Log(rss / n) + 2 * k + 2.0 * k * (k + 1) / Math.Max(n - k - 1, 1);
}

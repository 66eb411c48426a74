using CardioMesh.Core.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace CardioMesh.Core.Statistics;

/// <summary>One value, and its row of a design that has full rank.</summary>
public sealed record Observation(string Subject, double[] Design, double Value);

/// <summary>
/// A linear model with a random intercept for each subject, by restricted maximum likelihood (REML). Degrees of freedom
/// are Satterthwaite's, from the observed information, as in lmerTest (Kuznetsova, Brockhoff and Christensen 2017).
/// </summary>
/// <remarks>
/// The data fall into independent strata: the deviations within subjects, and the means of the subjects who have one
/// value, two values and so on. Each has one variance, so the likelihood needs only their cross-products.
/// </remarks>
public sealed class RandomIntercept
{
    private const string Test = "The mixed model";

    private readonly List<Stratum> strata;
    private readonly Vector<double> coefficients;
    private readonly Matrix<double> covariance;
    private readonly Matrix<double>? covarianceOfVariances;
    private readonly int residualFreedom;

    /// <exception cref="RefusalException">The values cannot tell the two variances apart.</exception>
    public RandomIntercept(IReadOnlyList<Observation> observations)
    {
        Sample.Require([.. observations.Select(one => one.Value)], 3, Test);
        strata = Stratum.AllOf(observations);
        residualFreedom = observations.Count - observations[0].Design.Length;
        var withinRank = strata[0].Design.Rank();
        var betweenFreedom =
            strata.Skip(1).Sum(stratum => stratum.Count) - (observations[0].Design.Length - withinRank);
        if (strata[0].Count <= withinRank || betweenFreedom < 1)
        {
            throw Sample.TooFew($"{Test} has too few subjects with repeated values for its terms.");
        }

        const double largestLogRatio = 25;
        var size = observations.Max(one => Math.Abs(one.Value));
        Sample.RequireSpread(Solve(Math.Exp(largestLogRatio)).Scatter / residualFreedom, Test, 1e8 * size);
        var ratio = BestRatio(largestLogRatio);
        var fit = Solve(ratio);
        ResidualVariance = fit.Scatter / residualFreedom;
        SubjectVariance = ratio * ResidualVariance;
        (coefficients, covariance) = (fit.Coefficients, ResidualVariance * fit.Unscaled);
        covarianceOfVariances = ratio > 0 ? 2 * DevianceHessian().Inverse() : null;
    }

    public double SubjectVariance { get; }

    public double ResidualVariance { get; }

    /// <summary>A weighted sum of the coefficients.</summary>
    public (double Value, double StandardError, double DegreesOfFreedom) Contrast(double[] weights)
    {
        var row = CreateVector.Dense(weights);
        return (row * coefficients, Math.Sqrt(row * covariance * row), FreedomOf(row));
    }

    /// <summary>That several contrasts are all zero, with Fai and Cornelius's (1996) degrees of freedom.</summary>
    public (double F, double DenominatorFreedom, double P) Wald(IReadOnlyList<double[]> contrasts)
    {
        var rows = CreateMatrix.DenseOfRowArrays(contrasts);
        var independent = (rows * covariance * rows.Transpose()).Evd(Symmetricity.Symmetric).EigenVectors
            .TransposeThisAndMultiply(rows).ToRowArrays().Select(Contrast).ToList();
        var f = independent.Average(one => Math.Pow(one.Value / one.StandardError, 2));
        var expected = independent.Average(one => one.DegreesOfFreedom / (one.DegreesOfFreedom - 2));
        var least = independent.Min(one => one.DegreesOfFreedom);
        var freedom = contrasts.Count == 1 || least <= 2 ? least : 2 * expected / (expected - 1);
        return (f, freedom, Tails.AboveF(f, contrasts.Count, freedom));
    }

    /// <summary>Of the subjects' variance to the residual one. A coarse grid guards against a second minimum.</summary>
    private double BestRatio(double largestLog)
    {
        var coarse = Enumerable.Range(-15, 16 + (int)largestLog).MinBy(log => Deviance(Math.Exp(log)));
        var near = GoldenSection.Minimize(log => Deviance(Math.Exp(log)), coarse - 1, coarse + 1, 1e-4);

        // The deviance is flat at its minimum, so its values give only half the digits that its slope does.
        var best = Math.Exp(
            GoldenSection.Minimize(log => Math.Abs(DevianceSlope(Math.Exp(log))), near - 1e-3, near + 1e-3, 1e-12));
        return Deviance(best) < Deviance(0) - 1e-10 ? best : 0;
    }

    /// <summary>Minus twice the restricted log likelihood at the best residual variance, less a constant.</summary>
    private double Deviance(double ratio)
    {
        var fit = Solve(ratio);
        return residualFreedom * Math.Log(fit.Scatter) + fit.LogDeterminant
            + strata.Sum(stratum => stratum.Count * Math.Log(1 + stratum.Size * ratio));
    }

    /// <summary>In the logarithm of the ratio.</summary>
    private double DevianceSlope(double ratio)
    {
        var fit = Solve(ratio);
        return strata.Sum(stratum =>
        {
            var weight = 1 / (1 + stratum.Size * ratio);
            var explained = (fit.Unscaled * stratum.Design).Trace()
                + residualFreedom * stratum.Scatter(fit.Coefficients) / fit.Scatter;
            return (1 - weight) * (stratum.Count - weight * explained);
        });
    }

    /// <summary>Generalised least squares, in units of the residual variance.</summary>
    private (Vector<double> Coefficients, Matrix<double> Unscaled, double Scatter, double LogDeterminant) Solve(
        double ratio)
    {
        var sum = strata.Select(stratum => stratum.Products / (1 + stratum.Size * ratio))
            .Aggregate((one, other) => one + other);
        var count = sum.RowCount - 1;
        var factor = sum.SubMatrix(0, count, 0, count).Cholesky();
        var solution = factor.Solve(sum.Column(count, 0, count));
        var scatter = strata.Sum(stratum => stratum.Scatter(solution) / (1 + stratum.Size * ratio));
        return (solution, factor.Solve(CreateMatrix.DenseIdentity<double>(count)), scatter, factor.DeterminantLn);
    }

    private double PrecisionOf(Stratum stratum) => 1 / (ResidualVariance + stratum.Size * SubjectVariance);

    /// <summary>How a stratum's precision falls with the residual variance and with the subjects'.</summary>
    private Vector<double> SlopeOf(Stratum stratum) =>
        Math.Pow(PrecisionOf(stratum), 2) * CreateVector.Dense([1.0, stratum.Size]);

    /// <summary>In the two variances, by the chain rule from the strata's precisions.</summary>
    private Matrix<double> DevianceHessian()
    {
        var hessian = CreateMatrix.Dense<double>(2, 2);
        foreach (var one in strata)
        {
            var (precision, leverage) = (PrecisionOf(one), covariance * one.Design);
            var gradient = leverage.Trace() + one.Scatter(coefficients) - one.Count / precision;
            hessian += (one.Count / precision + 2 * gradient) / precision * SlopeOf(one).OuterProduct(SlopeOf(one));
            foreach (var other in strata)
            {
                var shared = (leverage * covariance * other.Design).Trace()
                    + 2 * (one.Score(coefficients) * covariance * other.Score(coefficients));
                hessian -= shared * SlopeOf(one).OuterProduct(SlopeOf(other));
            }
        }

        return hessian;
    }

    private double FreedomOf(Vector<double> contrast)
    {
        if (covarianceOfVariances is null)
        {
            return residualFreedom;
        }

        var influence = covariance * contrast;
        var gradient = strata.Select(stratum => influence * stratum.Design * influence * SlopeOf(stratum))
            .Aggregate((one, other) => one + other);
        return 2 * Math.Pow(contrast * influence, 2) / (gradient * covarianceOfVariances * gradient);
    }

    /// <param name="Size">The values behind each mean, and 0 within subjects.</param>
    /// <param name="Count">Its degrees of freedom.</param>
    /// <param name="Products">Of the design's columns and, last, the values.</param>
    private sealed record Stratum(int Size, int Count, Matrix<double> Products)
    {
        public Matrix<double> Design { get; } = Products.SubMatrix(0, Products.RowCount - 1, 0, Products.RowCount - 1);

        /// <summary>That within subjects comes first.</summary>
        public static List<Stratum> AllOf(IReadOnlyList<Observation> observations)
        {
            var subjects = observations
                .GroupBy(one => one.Subject, one => CreateVector.Dense<double>([.. one.Design, one.Value]))
                .Select(rows => (Rows: rows.ToList(), Mean: rows.Aggregate((one, other) => one + other) / rows.Count()))
                .ToList();
            var deviations = subjects.SelectMany(subject => subject.Rows.Select(row => row - subject.Mean));
            return
            [
                new(0, observations.Count - subjects.Count, ProductsOf(deviations)),
                .. subjects.GroupBy(subject => subject.Rows.Count, subject => subject.Mean)
                    .Select(means => new Stratum(means.Key, means.Count(), means.Key * ProductsOf(means))),
            ];
        }

        /// <summary>The residuals' sum of squares.</summary>
        public double Scatter(Vector<double> coefficients) =>
            Math.Max(Residual(coefficients) * Products * Residual(coefficients), 0);

        /// <summary>Each column's product with the residuals.</summary>
        public Vector<double> Score(Vector<double> coefficients) =>
            (Products * Residual(coefficients)).SubVector(0, coefficients.Count);

        private static Vector<double> Residual(Vector<double> coefficients) =>
            CreateVector.Dense<double>([.. -coefficients, 1]);

        private static Matrix<double> ProductsOf(IEnumerable<Vector<double>> rows)
        {
            var matrix = CreateMatrix.DenseOfRowVectors(rows);
            return matrix.TransposeThisAndMultiply(matrix);
        }
    }
}

using System.Numerics;
using CardioMesh.Core.Numerics;
using CsCheck;

namespace CardioMesh.Core.Tests.Numerics;

public class LevenbergMarquardtTests
{
    private static readonly double[] X = [0, 1, 2, 3];
    private static readonly FormulaProblem Line = new((b, x) => b[0] + b[1] * x, X, [1, 3, 2, 6]);

    [Fact]
    public void A_line_has_the_textbook_coefficients_and_covariance()
    {
        var fit = Minimize(Line, [0, 0]);

        // Sxx = 5, Sxy = 7, and the residuals are 0.1, 0.7, -1.7 and 0.9.
        Assert.Equal(0.9, fit.Parameters[0], 1e-6);
        Assert.Equal(1.4, fit.Parameters[1], 1e-6);
        Assert.Equal(4.2, fit.Rss, 1e-9);
        Assert.Equal(2.1 / 5, fit.Covariance(Line)[1, 1], 1e-9);
        Assert.Equal(-1.5 * 2.1 / 5, fit.Covariance(Line)[0, 1], 1e-9);
    }

    [Fact]
    public void A_bounded_slope_stops_on_its_bound_and_the_intercept_makes_up_for_it()
    {
        var fit = Minimize(Line, [0, 0], [Bounds.None, new(0, 1)]);

        Assert.Equal(1, fit.Parameters[1]);
        Assert.Equal(3 - 1.5, fit.Parameters[0], 1e-6);
        Assert.Equal([false, true], [fit.RestsOnBound(0), fit.RestsOnBound(1)]);
    }

    [Fact]
    public void A_fixed_parameter_stays_and_has_no_variance()
    {
        var fit = Minimize(Line, [5, 0], [Bounds.Fixed(0), Bounds.None]);

        Assert.Equal(25.0 / 14, fit.Parameters[1], 1e-6);
        Assert.Equal((0, 0, false), (fit.Parameters[0], fit.Covariance(Line)[0, 0], fit.RestsOnBound(0)));
    }

    [Fact]
    public void Parameters_that_the_data_cannot_tell_apart_have_no_covariance()
    {
        var product = new FormulaProblem((b, x) => b[0] * b[1] * x, X, [0, 2.1, 3.9, 6]);

        Assert.Null(Minimize(product, [1, 3]).Covariance(product));
    }

    [Fact]
    public void It_says_why_it_stopped_short()
    {
        var growth = new FormulaProblem((b, x) => Complex.Exp(b[0] * x), X, [1, 2, 4, 8]);
        var hasty = new LevenbergMarquardt { MaxIterations = 2 };

        Assert.Equal(StopReason.NotFinite, Minimize(growth, [1000]).Stop);
        Assert.Equal(
            StopReason.IterationLimit, hasty.Minimize(growth, [9], null, TestContext.Current.CancellationToken).Stop);
        Assert.Throws<OperationCanceledException>(() => hasty.Minimize(growth, [9], null, new CancellationToken(true)));
    }

    [Fact]
    public void No_point_of_a_box_fits_better_than_the_bounded_optimum() =>
        Gen.Double[-3, 3].Array[6].Array[2000].Sample(
            draws => draws.All(draw =>
            {
                Bounds[] box = [new(draw[0], draw[0] + 1), new(draw[1], draw[1] + 1)];
                var other =
                    Minimize(Line, draw[2..4], [.. box.Select((side, k) => Bounds.Fixed(side.Clamp(draw[2 + k])))]);
                var fit = Minimize(Line, draw[4..], box);
                return fit.Rss <= other.Rss + 1e-9 && box[0].Contains(fit.Parameters[0])
                    && box[1].Contains(fit.Parameters[1]);
            }),
            seed: "0000000000a1",
            iter: 1);

    private static LeastSquaresFit Minimize(ILeastSquaresProblem problem, double[] start, Bounds[] bounds = null) =>
        LevenbergMarquardt.Default.Minimize(problem, start, bounds, TestContext.Current.CancellationToken);
}

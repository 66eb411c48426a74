using System.Numerics;
using CardioMesh.Core.Numerics;
using static System.Numerics.Complex;

namespace CardioMesh.Core.Tests.Numerics;

/// <summary>NIST's Statistical Reference Datasets for nonlinear regression, each from both of its starts.</summary>
public class NistTests
{
    private static readonly Dictionary<string, Func<Complex[], double, Complex>> Formulas = new()
    {
        ["Misra1a"] = Rise,
        ["BoxBOD"] = Rise,
        ["MGH17"] = (b, x) => b[0] + b[1] * Exp(-x * b[3]) + b[2] * Exp(-x * b[4]),
        ["Rat42"] = (b, x) => b[0] / (1 + Exp(b[1] - b[2] * x)),
        ["Rat43"] = (b, x) => b[0] * Exp(-Log(1 + Exp(b[1] - b[2] * x)) / b[3]),
        ["Lanczos1"] = ThreeDecays,
        ["Lanczos2"] = ThreeDecays,
        ["Lanczos3"] = ThreeDecays,
    };

    public static MatrixTheoryData<string, int> Problems => new(Formulas.Keys, [1, 2]);

    [Theory, MemberData(nameof(Problems))]
    public void Estimates_and_standard_errors_reach_the_certified_digits(string name, int start)
    {
        var lines = File.ReadAllLines(RealData.PathOf($"nist/{name}.dat"));
        var certified = lines[40..]
            .TakeWhile(line => line.Contains('='))
            .Select(line => Numbers(line.Split('=')[1]))
            .ToArray();
        var data = lines[60..].Select(Numbers).Where(row => row.Length == 2).ToArray();
        var problem =
            new FormulaProblem(Formulas[name], [.. data.Select(row => row[1])], [.. data.Select(row => row[0])]);

        var fit = LevenbergMarquardt.Default.Minimize(
            problem, [.. certified.Select(row => row[start - 1])], cancellation: TestContext.Current.CancellationToken);

        Assert.Equal(StopReason.Converged, fit.Stop);
        var covariance = fit.Covariance(problem);
        var estimateDigits = certified.Select((row, k) => Digits(fit.Parameters[k], row[2])).Min();
        var errorDigits = certified.Select((row, k) => Digits(Math.Sqrt(covariance[k, k]), row[3])).Min();
        TestContext.Current.TestOutputHelper.WriteLine(
            $"{name} {start}: {estimateDigits:0.0} and {errorDigits:0.0} digits");
        Assert.InRange(estimateDigits, 5, double.PositiveInfinity);

        // Lanczos1's residuals are 1e-13 on values near 1, so doubles hold only their first three digits.
        Assert.InRange(errorDigits, name == "Lanczos1" ? 2 : 5, double.PositiveInfinity);
    }

    private static Complex Rise(Complex[] b, double x) => b[0] * (1 - Exp(-b[1] * x));

    private static Complex ThreeDecays(Complex[] b, double x) =>
        b[0] * Exp(-b[1] * x) + b[2] * Exp(-b[3] * x) + b[4] * Exp(-b[5] * x);

    private static double Digits(double found, double certified) => -Math.Log10(Math.Abs(found / certified - 1));

    private static double[] Numbers(string text) =>
        [.. text.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(double.Parse)];
}

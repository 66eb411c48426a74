namespace CardioMesh.Core.Numerics;

/// <summary>
/// The minimum of a function of one variable. Unlike MathNet's search, it never looks outside its range.
/// </summary>
public static class GoldenSection
{
    private static readonly double Ratio = (Math.Sqrt(5) - 1) / 2;

    /// <summary>Where the function is least, to within the tolerance, if it has one minimum in the range.</summary>
    public static double Minimize(Func<double, double> function, double low, double high, double tolerance)
    {
        var (left, right) = (high - Ratio * (high - low), low + Ratio * (high - low));
        var (atLeft, atRight) = (function(left), function(right));
        while (high - low > tolerance)
        {
            if (atLeft <= atRight)
            {
                (high, right, atRight) = (right, left, atLeft);
                left = high - Ratio * (high - low);
                atLeft = function(left);
            }
            else
            {
                (low, left, atLeft) = (left, right, atRight);
                right = low + Ratio * (high - low);
                atRight = function(right);
            }
        }

        return (low + high) / 2;
    }
}

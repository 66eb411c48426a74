using System.Numerics.Tensors;

namespace CardioMesh.Tilt.Search;

/// <summary>
/// The sums that regress an output y on a filtered input w and on its slope d. Those of folds add up.
/// </summary>
internal readonly record struct Moments(
    double Count, double W, double D, double Y, double WW, double WD, double DD, double WY, double DY)
{
    public static Moments Of(ReadOnlySpan<double> w, ReadOnlySpan<double> d, ReadOnlySpan<double> y) =>
        new(
            y.Length,
            TensorPrimitives.Sum(w),
            TensorPrimitives.Sum(d),
            TensorPrimitives.Sum(y),
            TensorPrimitives.Dot(w, w),
            TensorPrimitives.Dot(w, d),
            TensorPrimitives.Dot(d, d),
            TensorPrimitives.Dot(w, y),
            TensorPrimitives.Dot(d, y));

    public Moments Less(in Moments part) =>
        new(
            Count - part.Count,
            W - part.W,
            D - part.D,
            Y - part.Y,
            WW - part.WW,
            WD - part.WD,
            DD - part.DD,
            WY - part.WY,
            DY - part.DY);

    /// <summary>The best <c>y = offset + gain w + lead d</c>, and the sum of squares that it explains.</summary>
    public (double Offset, double Gain, double Lead, double Explained) Regress(bool withLead)
    {
        // A term that does not vary over these rows is left out.
        var negligible = 1e-9 * (WW + 1e-9);
        var (ww, wd, dd) = (WW - W * W / Count, WD - W * D / Count, DD - D * D / Count);
        var (wy, dy) = (WY - W * Y / Count, DY - D * Y / Count);
        var determinant = ww * dd - wd * wd;
        var lead = withLead && ww > negligible && determinant > 1e-9 * ww * dd ? (ww * dy - wd * wy) / determinant : 0;
        var gain = ww > negligible ? (wy - lead * wd) / ww : 0;
        return ((Y - gain * W - lead * D) / Count, gain, lead, gain * wy + lead * dy);
    }
}

namespace CardioMesh.Fir.Kernels;

/// <summary>The shape of the prior covariance P of an impulse response, without its scale.</summary>
/// <param name="Name">One of <see cref="Names"/>.</param>
/// <param name="Decay">Lambda, between 0 and 1.</param>
/// <param name="Correlation">Rho, between -1 and 1, which only <c>dc</c> has.</param>
internal readonly record struct Kernel(string Name, double Decay, double Correlation = 0)
{
    public static readonly string[] Names = ["ss", "tc", "dc", "di"];

    /// <param name="negligible">The share of the first lag's variance below which later lags count as 0.</param>
    public KernelFactor Factor(int order, double negligible = 1e-100)
    {
        var fallPerLag = Math.Log(Decay) * (Name == "ss" ? 3 : 1);
        var lags = (int)Math.Min(order, 1 + Math.Log(negligible) / fallPerLag);
        return Name switch
        {
            "ss" => StableSpline(lags),
            "tc" => Autoregressive(lags, Math.Sqrt(Decay), 1 - Decay),
            _ => Autoregressive(lags, Correlation, (1 - Correlation) * (1 + Correlation)),
        };
    }

    /// <summary>
    /// ρ^|i-j| λ^((i+j)/2): an AR(1) process under a falling envelope. It is <c>tc</c> at ρ = √λ, and <c>di</c> at 0.
    /// </summary>
    /// <param name="freshShare">1 - ρ², which the caller can give without cancellation.</param>
    private KernelFactor Autoregressive(int lags, double correlation, double freshShare)
    {
        var (fall, envelope, fresh) = (Math.Sqrt(Decay), 1.0, new double[lags]);
        for (var i = 0; i < lags; i++)
        {
            envelope *= fall;
            fresh[i] = envelope * (i == lags - 1 ? 1 : Math.Sqrt(freshShare));
        }

        return new KernelFactor(fresh, correlation / fall);
    }

    /// <summary>Integrated Brownian motion at the times λ^i, in the innovations form of its Kalman filter.</summary>
    private KernelFactor StableSpline(int lags)
    {
        var (fresh, freshSlope, spacing) = (new double[lags], new double[lags], new double[lags]);
        var (time, slopeVariance) = (Math.Pow(Decay, lags), 0.0);
        for (var i = lags - 1; i >= 0; i--, time /= Decay)
        {
            var h = spacing[i] = i == lags - 1 ? time : time * (1 - Decay);
            var spread = Math.Sqrt(slopeVariance + h / 3);
            (fresh[i], freshSlope[i]) = (h * spread, (slopeVariance + h / 2) / spread);
            slopeVariance = h * (4 * slopeVariance + h) / (4 * (3 * slopeVariance + h));
        }

        return new KernelFactor(fresh, carry: 1, (freshSlope, spacing));
    }
}

using MathNet.Numerics.LinearAlgebra;

namespace CardioMesh.Fir.Tests;

public class EstimatorTests
{
    [Theory]
    [InlineData("ss", 0.987, 0, 61)]
    [InlineData("ss", 0.2, 0, 60)]
    [InlineData("tc", 0.95, 0, 1)]
    [InlineData("tc", 0.998, 0, 62)]
    [InlineData("dc", 0.5, 0.99, 63)]
    [InlineData("dc", 0.97, -0.4, 7)]
    [InlineData("di", 0.9, 0, 60)]
    public void Fixed_hyperparameters_give_the_closed_form(string kernel, double decay, double correlation, int order)
    {
        var options = new FirOptions { Kernel = kernel, Order = order, Scale = 200, Decay = decay, Gamma = 50 };
        if (kernel == "dc")
        {
            options.Correlation = correlation;
        }

        var fit = Identify(Signals(Speed(), NoisyVo2(10)), options);

        var (phi, y) = Centred(Speed(), NoisyVo2(10), order);
        var prior = 200 * Prior(kernel, order, decay, correlation);
        var system = prior * phi.TransposeThisAndMultiply(phi) + 50 * Matrix<double>.Build.DenseIdentity(order);
        AssertClose(system.Solve(prior * phi.TransposeThisAndMultiply(y)), fit.Impulse, 1e-7);
        var raw = (Phi(Speed(), order) + Speed()[0]) * VectorOf(fit.Impulse) + fit.Offset;
        AssertClose(raw, fit.Simulation.Simulated, 1e-12);
        Assert.Equal(100 * (1 - (VectorOf(NoisyVo2(10)) - raw).L2Norm() / y.L2Norm()), fit.FitPercent, 1e-9);
    }

    [Theory, InlineData("ls"), InlineData("ridge")]
    public void Least_squares_and_weighted_ridge_give_their_closed_forms(string estimator)
    {
        double[] weights = [.. Enumerable.Range(1, 40).Select(lag => (double)lag)];
        var options = estimator == "ls"
            ? new FirOptions { Order = 40 }
            : new FirOptions { Gamma = 7, RidgeWeights = { weights } };

        var fit = Identify(Signals(Speed(), NoisyVo2(10)), new(options) { Estimator = estimator });

        var (phi, y) = Centred(Speed(), NoisyVo2(10), 40);
        var system = phi.TransposeThisAndMultiply(phi) + options.Gamma * Matrix<double>.Build.DenseOfDiagonalArray(
            weights);
        AssertClose(system.Solve(phi.TransposeThisAndMultiply(y)), fit.Impulse, 1e-9);
        Assert.DoesNotContain(fit.Warnings, warning => warning.Contains("rank"));
    }

    [Fact]
    public void Least_squares_says_when_it_is_rank_deficient()
    {
        double[] sine = [.. Enumerable.Range(0, 300).Select(time => Math.Sin(time / 7.0))];

        var fit = Identify(Signals(sine, Noisy(sine, 0.1)), new() { Estimator = "ls", Order = 20, DropInitial = true });

        Assert.Contains(
            fit.Warnings, warning => warning.Contains("rank-deficient") && warning.Contains("only 2 of 20"));
        Assert.InRange(VectorOf(fit.Impulse).InfinityNorm(), 0.01, 0.2);
    }

    [Theory]
    [InlineData("ss", 0.97, 3000)]
    [InlineData("tc", 0.95, 3000)]
    [InlineData("tc", 0.95, 30)]
    [InlineData("dc", 0.95, 3000)]
    [InlineData("di", 0.95, 3000)]
    [InlineData("ss", 0.97, 1e7)]
    public void The_L1_fit_meets_its_optimality_conditions(string kernel, double decay, double alpha)
    {
        const int order = 40;
        var (input, output) = (
            Speed()[..800].Where((_, time) => time % 4 == 0).ToArray(),
            NoisyVo2(10)[..800].Where((_, time) => time % 4 == 0).ToArray());
        var options = new FirOptions
        {
            Estimator = "kernel-l1",
            Kernel = kernel,
            Order = order,
            Scale = 5,
            Decay = decay,
            Gamma = 100,
            Alpha = alpha,
        };

        var fit = Identify(Signals(input, output), options);

        // The smooth part's slope is -alpha sign(g) where g is not 0, and within ±alpha where it is.
        var ((phi, y), g) = (Centred(input, output, order), VectorOf(fit.Impulse));
        var prior = 5 * Prior(kernel, order, decay, fit.Hyperparameters.Correlation);
        var pull = 2 * (phi.TransposeThisAndMultiply(y - phi * g) - 100 * prior.Cholesky().Solve(g)) / alpha;
        Assert.All(
            g.Zip(pull),
            lag =>
                Assert.Equal(lag.First == 0 ? Math.Clamp(lag.Second, -1, 1) : Math.Sign(lag.First), lag.Second, 1e-4));
        Assert.True(alpha < 100 || g[order - 1] == 0);
    }

    [Theory, InlineData("ss"), InlineData("tc")]
    public void The_L1_fit_clears_the_tail_by_itself_and_is_the_kernel_fit_at_alpha_zero(string kernel)
    {
        var signals = Signals(Speed(), NoisyVo2(10));

        var sparse = Identify(signals, new() { Estimator = "kernel-l1", Kernel = kernel });
        var plain = Identify(signals, new() { Estimator = "kernel-l1", Kernel = kernel, Alpha = 0 });

        Assert.All(sparse.Impulse.Skip(240), value => Assert.Equal(0, value));
        AssertHolds(Truth.Gain, sparse.Gain);
        Assert.InRange(sparse.Gain.Value, 0.9 * plain.Gain.Value, plain.Gain.Value);
        Assert.Equal(Identify(signals, new() { Kernel = kernel }).Impulse, plain.Impulse);
        Assert.DoesNotContain(0, plain.Impulse);
    }

    [Fact]
    public void Exact_data_gives_the_system_back_by_every_model()
    {
        var delayed = Truth with { Delay = 7.5 };

        var fit = Identify(Signals(Speed(), delayed.Simulate(Speed(), 1, 3)), new() { Holdout = 500 });
        var prompt = Identify(Signals(Speed(), Truth.Simulate(Speed(), 1, 3)), new() { Order = 30 });

        Assert.Equal(
            (10, 27.5, 0),
            (Math.Round(fit.Gain.Value, 2), Math.Round(fit.MeanResponseTime.Value, 1), Math.Round(fit.Offset, 2)));
        Assert.InRange(fit.HeldOutFitPercent, 99.9, 100);
        Assert.Equal((20, 7.5), (Math.Round(fit.FirstOrder.Tau, 3), Math.Round(fit.FirstOrder.Delay, 3)));
        Assert.Equal((10, 20), (Math.Round(prompt.Arx.Gain, 6), Math.Round(prompt.Arx.Tau, 6)));
        Assert.Contains(prompt.Warnings, warning => warning.Contains("still changing"));
    }

    [Fact]
    public void The_dryer_is_predicted_as_well_as_published()
    {
        var rows = File.ReadLines(RealData.PathOf("dryer/dryer.csv")).Skip(1)
            .Select(line => Array.ConvertAll(line.Split(','), double.Parse)).ToList();
        Series Column(string name, int index) =>
            new(name, "", [.. rows.Select(row => row[0])], [.. rows.Select(row => row[index])]);

        var fit = Identify(
            Signals(Column("u", 1), Column("y", 2)),
            new() { Input = "u", Output = "y", Step = 0.08, Order = 50, DropInitial = true, Holdout = 40 });

        Assert.Equal((450, 500), (fit.Diagnostics.Rows, fit.Diagnostics.HeldOutRows));
        Assert.InRange(fit.HeldOutFitPercent, 85, 90);
    }
}

using MathNet.Numerics.LinearAlgebra;

namespace CardioMesh.Fir.Tests;

public class TuningTests
{
    // The cost from identify(u, y, 40, kernel) of tests/baselines/fir.py on the same data.
    [Theory]
    [InlineData("ss", 1420.88787658)]
    [InlineData("tc", 1436.12608657)]
    [InlineData("dc", 1453.64544349)]
    [InlineData("di", 1489.14193694)]
    public void The_likelihood_is_at_least_the_baselines(string kernel, double cost)
    {
        var fit = Identify(Ringing(), new() { Kernel = kernel, Order = 40 });

        var (used, (phi, y)) =
            (fit.Hyperparameters, Centred([.. fit.Simulation.Input], [.. fit.Simulation.Measured], 40));
        var prior = used.Scale / used.Gamma * Prior(kernel, 40, used.Decay, used.Correlation);
        var covariance = (phi * prior * phi.Transpose() + Matrix<double>.Build.DenseIdentity(400)).Cholesky();
        Assert.Equal(399 * Math.Log(y * covariance.Solve(y)) + covariance.DeterminantLn, used.Deviance, 1e-6);
        Assert.InRange(used.Deviance, 0, cost + 1e-6);
    }

    [Fact]
    public void Auto_takes_the_most_likely_kernel()
    {
        var each = ((string[])["ss", "tc", "dc", "di"])
            .Select(kernel => Identify(Ringing(), new() { Kernel = kernel, Order = 40 }));

        Assert.Equal(
            each.Select(fit => fit.Hyperparameters).MinBy(used => used.Deviance),
            Identify(Ringing(), new() { Kernel = "auto", Order = 40 }).Hyperparameters);
    }

    [Theory, InlineData(1e-6, 1e6), InlineData(1e7, 1e-5)]
    public void Units_do_not_change_the_answer(double inputFactor, double outputFactor)
    {
        var plain = Identify(Signals(Speed(), NoisyVo2(10)), new() { Order = 100 });

        var scaled = Identify(
            Signals([.. Speed().Select(u => u * inputFactor)], [.. NoisyVo2(10).Select(y => y * outputFactor)]),
            new() { Order = 100 });

        AssertClose(VectorOf(plain.StepBand.High) * (outputFactor / inputFactor), scaled.StepBand.High, 1e-4);
    }

    [Fact]
    public void The_reported_hyperparameters_repeat_the_estimate()
    {
        var tuned = Identify(Ringing(), new() { Kernel = "dc", Order = 40 });
        var used = tuned.Hyperparameters;

        var again = Identify(
            Ringing(),
            new(tuned.Options)
            {
                Scale = used.Scale,
                Decay = used.Decay,
                Correlation = used.Correlation,
                Gamma = used.Gamma,
            });

        AssertClose(VectorOf(tuned.Impulse), again.Impulse, 1e-10);
    }

    [Theory, InlineData("simulation", 1, 0.987), InlineData("stairs", 1, 0.998), InlineData("stairs", 2, 0.996004)]
    public void A_preset_fixes_scale_and_decay_and_tunes_gamma(string preset, double step, double decay)
    {
        var signals = Signals(Speed(), NoisyVo2(10));

        var fit = Identify(signals, new() { Preset = preset, Step = step, Order = 80 });

        var used = fit.Hyperparameters;
        Assert.Equal((200, decay), (used.Scale, Math.Round(used.Decay, 9)));
        Assert.All([0.8, 1.25], factor => Assert.True(
            Identify(signals, new(fit.Options) { Gamma = factor * used.Gamma })
                .Hyperparameters.Deviance > used.Deviance));
    }

    [Fact]
    public void Simulation_rejects_decays_far_from_the_systems_and_a_fit_adopts_its_choice()
    {
        var wide = Local.Fir.TuneFirBySimulation(
            new() { Scales = { 200 }, Decays = { 0.5, 0.96, 0.9999 } }, cancellationToken: Cancellation);
        var published = Local.Fir.TuneFirBySimulation(new(), cancellationToken: Cancellation);

        var fit = Identify(Signals(Speed(), NoisyVo2(10)), new() { Tuning = "simulation", Order = 80 });

        Assert.Equal((0.96, 20), (wide.Decay, wide.Candidates.Sum(candidate => candidate.Wins)));
        Assert.Equal(9, published.Candidates.Count);
        Assert.Equal((published.Scale, published.Decay), (fit.Hyperparameters.Scale, fit.Hyperparameters.Decay));
    }

    [Fact]
    public void A_cohort_votes_without_its_poor_and_broken_recordings()
    {
        var request = new TuneFirOnCohortRequest
        {
            Recordings =
            {
                Cohort(3),
                new FirRecording { Label = "noisy", Signals = Signals(Speed(), NoisyVo2(40)) },
                new FirRecording { Label = "empty" },
            },
            Options = Named(new() { Order = 80 }),
            Decays = { 0.3, 0.97, 0.5 },
        };

        var tuned = Local.Fir.TuneFirOnCohort(request, cancellationToken: Cancellation);

        Assert.Equal([0, 3, 0], tuned.Candidates.Select(candidate => candidate.Wins));
        Assert.Collection(
            tuned.Warnings,
            poor => Assert.Matches("noisy.*under.*60%", poor),
            broken => Assert.Matches("empty.*no samples", broken),
            edge => Assert.Contains("end of the grid", edge));
        Assert.Equal(
            tuned.Recordings[0].FitPercents[1],
            Identify(request.Recordings[0].Signals, tuned.Options).FitPercent,
            1e-9);
    }

    [Fact]
    public void A_tuning_that_always_wins_has_the_least_possible_p()
    {
        var request = new CompareFirTuningsRequest
        {
            Recordings = { Cohort(6) },
            Options = Named(new() { Order = 80 }),
            First = "0.3",
        };

        var compared = Local.Fir.CompareFirTunings(request, cancellationToken: Cancellation);

        // Six positive differences of six, and one sample wholly above the other: 2 / 2^6 and 2 / (12 choose 6).
        Assert.All([compared.Onset, compared.OnsetAndRecovery], part =>
        {
            Assert.Equal(2.0 / 64, part.SignedRankP, 1e-12);
            Assert.Equal(2.0 / 924, part.RankSumP, 1e-12);
            Assert.True(part.MeanDifference.Low > 0);
        });
        var onset = Identify(request.Recordings[0].Signals, new() { Order = 80, Preset = "stairs", End = 720 });
        Assert.Equal(onset.FitPercent, compared.Onset.Recordings[0].FitPercents[1], 1e-9);
    }

    private static IEnumerable<FirRecording> Cohort(int size) =>
        Enumerable.Range(1, size)
            .Select(seed => new FirRecording { Label = $"s{seed}", Signals = Signals(Speed(), NoisyVo2(2, seed)) });

    /// <summary>A damped oscillation, with input and noise from integer formulas that Python can repeat.</summary>
    private static SignalSet Ringing()
    {
        double[] input = [.. Enumerable.Range(0, 400).Select(t => (double)(t * t / 97 % 3))];
        var clean = Phi(input, 40) * VectorOf(
            Enumerable.Range(0, 40).Select(k => Math.Exp(-k / 8.0) * Math.Sin(k / 4.0)));
        return Signals(input, [.. clean.Select((value, t) => value + 5 + ((t * t * 31 + t * 7) % 101 - 50) / 100.0)]);
    }
}

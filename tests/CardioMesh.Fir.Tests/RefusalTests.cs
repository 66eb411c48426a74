namespace CardioMesh.Fir.Tests;

public class RefusalTests
{
    [Theory]
    [InlineData("""{"end": 200}""", "CONSTANT_INPUT", "'speed' never changes")]
    [InlineData("""{"holdout": 1000}""", "CONSTANT_INPUT", "0 to 199 s")]
    [InlineData("""{"order": 1500}""", "RECORD_TOO_SHORT", "too short for order 1500")]
    [InlineData("""{"order": 700, "dropInitial": true}""", "RECORD_TOO_SHORT", "500 rows")]
    [InlineData("""{"holdout": 5000}""", "RECORD_TOO_SHORT", "`holdout`")]
    [InlineData("""{"start": 2000}""", "NO_OVERLAP", "`start`")]
    [InlineData("""{"order": 2001}""", "LIMIT_EXCEEDED", "MaxFirOrder")]
    [InlineData("""{"step": 1e-5}""", "LIMIT_EXCEEDED", "MaxAnalysisSamples")]
    [InlineData("""{"perKg": true}""", "MASS_MISSING", "`mass`")]
    [InlineData("""{"input": "direction"}""", "CHANNEL_MISSING", "climb")]
    [InlineData("""{"input": "vo2"}""", "BAD_OPTION", "`input`")]
    [InlineData("""{"kernel": "rbf"}""", "BAD_OPTION", "ss, tc, dc, di, auto")]
    [InlineData("""{"decay": 1}""", "BAD_OPTION", "`decay`")]
    [InlineData("""{"gamma": "NaN"}""", "BAD_OPTION", "`gamma`")]
    [InlineData("""{"median": 4}""", "BAD_OPTION", "odd")]
    [InlineData("""{"estimator": "ridge", "order": 3, "ridgeWeights": [1, 2]}""", "BAD_OPTION", "each of the 3 lags")]
    public void A_refusal_names_its_cause(string options, string reason, string words)
    {
        var refusal = Assert.Throws<RefusalException>(
            () => Identify(Signals(Speed(), NoisyVo2(1)), FirOptions.Parser.ParseJson(options)));

        Assert.Equal(reason, refusal.Reason);
        Assert.Contains(words, refusal.Message);
    }

    [Fact]
    public void An_option_of_another_estimator_is_named_in_a_warning() =>
        Assert.Contains(
            Identify(Signals(Speed(), NoisyVo2(1)), new() { Alpha = 3 }).Warnings,
            warning => warning.Contains("`alpha`") && warning.Contains("kernel-l1"));

    [Theory, InlineData(0, "FLAT_SIGNAL"), InlineData(1e200, "ABSURD_VALUE")]
    public void An_output_that_is_no_measurement_is_refused(double noise, string reason) =>
        Assert.Equal(
            reason,
            Assert.Throws<RefusalException>(() => Identify(Signals(Speed(), Noisy(new double[1200], noise)))).Reason);

    [Fact]
    public void A_cancelled_fit_stops()
    {
        var request = new IdentifyFirRequest { Signals = Signals(Speed(), NoisyVo2(1)), Options = Named(null) };

        Assert.Throws<OperationCanceledException>(
            () => Local.Fir.IdentifyFir(request, cancellationToken: new CancellationToken(canceled: true)));
    }
}

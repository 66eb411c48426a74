using CardioMesh.Fir.Estimators;
using CardioMesh.Fir.Parametric;
using CardioMesh.Fir.Preparation;
using CardioMesh.V1;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Fir.Results;

/// <summary>Fits one recording and gathers all that a response says about it.</summary>
internal static class FirResponses
{
    private const int MaxSimulatedRows = 20_000;

    public static IdentifyFirResponse Of(
        FirChannels channels, FirData data, FirOptions options, CancellationToken cancellation)
    {
        var estimation = Estimation.Of(data, options, cancellation);
        var equations = estimation.Equations;
        var (impulse, quadratic, hyperparameters) = estimation.Fit();
        var isUnbiased = options.Estimator == "ls" && Math.Round(quadratic.EffectiveParameters) >= data.Order;
        var (simulated, resting) = equations.Simulate(impulse);
        var intervals = estimation.IntervalModel;
        var firstOrder = FirstOrderFit.Of(data, impulse, estimation.OpenTerms, channels.GainUnit, cancellation);
        var uncertainty = isUnbiased
            ? intervals.AroundUnbiased(impulse, quadratic)
            : intervals.Around(impulse, [.. data.Output.Zip(firstOrder.Simulated, (seen, fitted) => seen - fitted)]);
        var gain = uncertainty.Sum(channels.GainUnit);
        var response = new IdentifyFirResponse
        {
            Impulse = { impulse },
            ImpulseBand = uncertainty.ImpulseBand(),
            StepResponse = { uncertainty.StepResponse },
            StepBand = uncertainty.StepBand(),
            Gain = gain,
            MeanResponseTime = uncertainty.MeanResponseTime(options.Step),
            Offset = resting - gain.Value * data.Rest,
            RestingOutput = resting,
            FitPercent = data.InSampleFit(simulated),
            Hyperparameters = hyperparameters,
            FirstOrder = firstOrder.Model,
            Arx = ArxBaseline.Fit(data)?.ToMessage(data),
            Simulation = Thinned(data, simulated, firstOrder.Simulated),
            Diagnostics = new FirDiagnostics
            {
                Rows = equations.Regressors.RowCount,
                HeldOutRows = data.HeldOut.AsSpan().Count(true),
                MissingRows = data.MissingRows,
                Rmse = equations.Residuals(impulse).Where((_, time) => data.Fitted[time]).RootMeanSquare(),
                SerialCorrelation = intervals.Noise.Partials.FirstOrDefault(),
                VarianceInflation = intervals.Noise.Inflation,
                EffectiveParameters = quadratic.EffectiveParameters,
                TrailingZeros = SparsePenalty.TrailingZeros(impulse),
                InitialTerms = estimation.InitialTerms,
            },
            InputUnit = channels.Input.Unit,
            OutputUnit = channels.Output.Unit,
            Options = options,
        };
        if (data.HeldOutFit(simulated) is { } heldOut)
        {
            response.HeldOutFitPercent = heldOut;
        }

        var startsSteady = estimation.InitialTerms == 0
            && (options.InitialState == "unknown" || estimation.TermsNeeded() == 0);
        data.Notices.AddTo(response);
        FirWarnings.Of(response, data, uncertainty, quadratic.Impulse.Sum(), startsSteady).AddTo(response);
        return response;
    }

    private static FirSimulation Thinned(FirData data, double[] simulated, double[] firstOrder)
    {
        int[] rows = [.. Enumerable.Range(0, data.Grid.Count).Where(time => data.Fitted[time] || data.HeldOut[time])];
        var stride = 1 + (rows.Length - 1) / MaxSimulatedRows;
        int[] kept = [.. rows.Where((_, index) => index % stride == 0)];
        var simulation = new FirSimulation
        {
            Times = { kept.Select(data.Grid.TimeAt) },
            Input = { kept.Select(time => data.Input[time]) },
            Measured = { kept.Select(time => data.Output[time]) },
            Simulated = { kept.Select(time => simulated[time]) },
            FirstOrder = { kept.Select(time => firstOrder[time]) },
        };
        if (Array.IndexOf(data.HeldOut, true) is >= 0 and var first)
        {
            simulation.HeldOutFrom = data.Grid.TimeAt(first);
        }

        return simulation;
    }
}

using CardioMesh.Core;
using CardioMesh.Core.Results;
using CardioMesh.Core.Statistics;
using CardioMesh.Tilt.Experiments;
using CardioMesh.Tilt.Models;
using CardioMesh.Tilt.Results;
using CardioMesh.Tilt.Search;
using CardioMesh.V1;

namespace CardioMesh.Tilt;

/// <summary>Models one output of an experiment. The test span is read only once the model is settled.</summary>
internal sealed class Identification(
    Experiment experiment, OutputChannel output, Limits limits, CancellationToken cancellation)
{
    /// <summary>Seconds. A longer gap can hide most of a response.</summary>
    private const double LongestHarmlessGap = 30;

    private readonly TiltOptions options = experiment.Options;

    /// <exception cref="RefusalException">The window has no usable beats of this output.</exception>
    public TiltModel Model(bool sigmoid)
    {
        var (window, input) = (experiment.Window, experiment.Input);
        if (!window.IsCoveredBy(output.Record))
        {
            throw Refusals.Outside("window", window, output.Record);
        }

        var (levels, beats) = (input.Over(window), Beats(window));
        var drive = InputChannel.Drive(levels, sigmoid);
        var selector = new ModelSelector(drive, beats.Values, options.MaxPoles, options.SettlingLimit, cancellation);
        var selection = options.Preset is TiltDefaults.Published ? selector.Published() : selector.Extended();

        var model = ModelMessages.Describe(selection, options.SettlingLimit);
        (model.Input, model.Output, model.OutputUnit) = (input.Name, output.Name, output.Unit);
        (model.Sigmoid, model.WithFes, model.DroppedCount) = (sigmoid, experiment.WithFes, beats.Dropped);
        model.Gain = selection.Winner is null
            ? Estimates.ValueOnly(0, GainUnit(sigmoid))
            : GainInterval.Of(selection.Model, drive, beats.Values, GainUnit(sigmoid));
        model.Responds = model.Gain.HasLow && (model.Gain.Low > 0 || model.Gain.High < 0);

        var fitted = new Run(window, levels, beats.Values, selection.Model.Simulate(drive), cancellation);
        var tested = experiment.Test is { } test ? Predict(selection.Model, test, sigmoid) : null;
        (model.WindowTrace, model.TestTrace) = (fitted.ToTrace(), tested?.ToTrace());
        Set(fitted.R2, value => model.WindowR2 = value);
        Set(tested?.R2, value => model.TestR2 = value);
        Set(model.Gain.Value * Excursion(drive) / fitted.RestingSd, value => model.Sdnr = value);
        Set(experiment.Angle, value => model.Angle = value);
        var label = sigmoid || !input.IsAngle ? output.Name : $"{output.Name} without the sigmoid";
        experiment.Warnings.AddRange(ModelWarnings.Of(model).Prefixed(label));
        return model;
    }

    private static void Set(double? value, Action<double> set)
    {
        if (value is { } known)
        {
            set(known);
        }
    }

    /// <summary>The furthest that the input goes from where it started, with its sign.</summary>
    private static double Excursion(double[] drive) => drive.Select(value => value - drive[0]).MaxBy(Math.Abs);

    private string GainUnit(bool sigmoid) => experiment.Input.Series.Unit switch
    {
        _ when sigmoid => output.Unit,
        "" or "0..1" => output.Unit,
        var unit when unit.Contains('/') => $"{output.Unit}/({unit})",
        var unit => $"{output.Unit}/{unit}",
    };

    private Resampled Beats(TimeRange span)
    {
        var beats = output.Over(span, options.KeepArtefacts, limits, cancellation);
        if (beats.LongestGap > 0)
        {
            Action<string, string> warn = beats.LongestGap > LongestHarmlessGap
                ? experiment.Warnings.Check
                : experiment.Warnings.Note;
            warn(
                "GAP_BRIDGED",
                $"{output.Name}: a straight line bridges {beats.LongestGap:0} s without beats in {span}.");
        }

        return beats;
    }

    /// <summary>
    /// The simulation starts early enough to have forgotten its start. It never sees the measured output.
    /// </summary>
    private Run? Predict(TransferFunction model, TimeRange test, bool sigmoid)
    {
        try
        {
            // First, so that a span without beats is given up before anything is simulated over it.
            var measured = Beats(test).Values;
            var leadSamples = (int)(2 * options.SettlingLimit / Sampling.Step);
            var levels = experiment.Input.Over(test with { From = test.From - leadSamples * Sampling.Step });
            cancellation.ThrowIfCancellationRequested();
            var simulated = model.Simulate(InputChannel.Drive(levels, sigmoid));
            cancellation.ThrowIfCancellationRequested();
            return new Run(test, levels[^measured.Length..], measured, simulated[^measured.Length..], cancellation);
        }
        catch (RefusalException refusal) when (refusal.Reason is Refusals.NoBeatsReason or Refusals.FlatReason)
        {
            experiment.Warnings.Note("NO_TEST_SPAN", $"There is no test R². {refusal.Message}");
            return null;
        }
    }
}

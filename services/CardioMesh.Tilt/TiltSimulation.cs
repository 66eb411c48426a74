using System.Numerics.Tensors;
using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.Tilt.Experiments;
using CardioMesh.Tilt.Models;
using CardioMesh.Tilt.Subjects;
using CardioMesh.V1;

namespace CardioMesh.Tilt;

/// <summary>What one subject's identified models predict for inputs that they have not seen.</summary>
public sealed class TiltSimulation(Limits limits)
{
    /// <exception cref="RefusalException">A model is malformed, or none of their inputs is there.</exception>
    public SimulateTiltResponse Simulate(SimulateTiltRequest request, CancellationToken cancellation = default)
    {
        GivenModels.Check(request.Models);
        var names = request.Models.Select(model => model.Input).Distinct().ToList();
        var inputs =
            names.Select(name => InputChannel.Logged(request.Signals, name, limits)).OfType<InputChannel>().ToList();
        if (inputs.Count == 0)
        {
            throw RefusalException.BadData(
                "CHANNEL_MISSING",
                $"The models need an input: {string.Join(" or ", names.Take(5))}. Supply it under that name.");
        }

        var span = new TimeRange(
            inputs.Min(input => input.Series.Times[0]),
            inputs.Max(input => input.Series.Times[^1]) + Sampling.Step / 2);
        limits.CheckAnalysisSamples(
            span.Seconds / Sampling.Step * request.Models.DistinctBy(m => (m.Input, m.Output)).Count());
        var usable = request.Models.Where(model => inputs.Exists(input => input.Name == model.Input));
        TiltMemory.CheckSimulation(
            span, usable.DistinctBy(model => model.Output).Count(), inputs.Sum(input => input.Series.Count), limits);

        var angle = InputChannel.Logged(request.Signals, TableInputs.Angle, limits)?.Over(span).MaxBy(Math.Abs);
        var hasFes = request.Signals.Find(TableInputs.Fes, limits) is not null;
        var response = new SimulateTiltResponse { Signals = new() };
        foreach (var output in usable.GroupBy(model => model.Output))
        {
            cancellation.ThrowIfCancellationRequested();
            var chosen = output.GroupBy(model => model.Input).Select(cell => Nearest(cell, angle, hasFes)).ToList();
            response.Signals.Channels.Add(Respond(chosen, inputs, span));
            response.Warnings.Add(chosen.Where(model => !model.Responds).Select(model =>
                $"The gain from {model.Input} to {model.Output} may be zero, "
                + "so that part of the simulation is doubtful."));
        }

        return response;
    }

    private static TiltModel Nearest(IEnumerable<TiltModel> models, double? angle, bool hasFes) =>
        models.MinBy(model => (
            model.Input == TableInputs.Stepping && model.WithFes != hasFes,
            Math.Abs(model.Angle - (angle ?? model.Angle)),
            !model.Sigmoid))!;

    /// <summary>
    /// The offset is the angle's model's, if there is one: the others' hold the effect of their own angle.
    /// </summary>
    private static Signal Respond(List<TiltModel> models, List<InputChannel> inputs, TimeRange span)
    {
        var anchor = models.Find(model => model.Input == TableInputs.Angle) ?? models[0];
        var total = new double[span.SampleCount];
        Array.Fill(total, anchor.Offset);
        foreach (var model in models)
        {
            var drive = InputChannel.Drive(inputs.First(input => input.Name == model.Input).Over(span), model.Sigmoid);
            TensorPrimitives.Add(total, (GivenModels.FunctionOf(model) with { Offset = 0 }).Simulate(drive), total);
        }

        var regular = new RegularTimes { Start = span.From, Rate = 1 / Sampling.Step };
        return new Signal { Name = anchor.Output, Unit = anchor.OutputUnit, Regular = regular, Values = { total } };
    }
}

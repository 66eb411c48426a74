using System.Numerics;
using CardioMesh.Tilt.Models;
using CardioMesh.Tilt.Search;
using CardioMesh.V1;

namespace CardioMesh.Tilt.Results;

/// <summary>The parts of a <see cref="TiltModel"/> that follow from the search alone.</summary>
internal static class ModelMessages
{
    public const string MeanStructure = "mean";

    public static TiltModel Describe(Selection selection, double settlingLimit)
    {
        var model = selection.Model;
        var message = new TiltModel
        {
            Structure = MeanStructure,
            A = { model.A },
            B = { model.B },
            Delay = SecondsOf(model.Delay),
            Offset = model.Offset,
            Poles = { model.Poles.Select(RootOf) },
            Zeros = { model.Zeros.Select(RootOf) },
            Candidates = { Table(selection) },
        };
        if (selection.Winner is { } winner)
        {
            var step = StepResponse.Of(model, settlingLimit);
            message.Structure = NameOf(winner.Shape.Structure);
            message.TimeConstant = -Sampling.Step / Math.Log(model.Poles.Max(pole => pole.Magnitude));
            message.SettlingTime = Math.Round(step.SettlingSeconds, 1);
            message.Overshoot = 100 * step.Overshoot;
            message.Flags.Add(Plausibility.Faults(model, step));
            message.Flags.Add(step.SettlingSeconds > 0.98 * settlingLimit ? ["at-settling-limit"] : []);
            message.Flags.Add(model.Delay == Shape.MaxDelay ? ["at-delay-limit"] : []);
        }

        return message;
    }

    /// <summary>The best delay of each structure and order, or the chosen one.</summary>
    private static IEnumerable<TiltCandidate> Table(Selection selection) =>
        selection.Candidates
            .Where(candidate => double.IsFinite(candidate.Rmse))
            .OrderBy(candidate => candidate != selection.Winner)
            .ThenBy(candidate => candidate.Penalised)
            .DistinctBy(candidate => candidate.Shape with { Delay = 0 })
            .Select(candidate => new TiltCandidate
            {
                Structure = NameOf(candidate.Shape.Structure),
                Na = candidate.Shape.Na,
                Nb = candidate.Shape.Nb,
                Delay = SecondsOf(candidate.Shape.Delay),
                Rmse = candidate.Rmse,
                MedianR2 = candidate.MedianR2,
                Verdict = candidate == selection.Winner
                    ? "chosen"
                    : selection.Rejections.GetValueOrDefault(candidate.Shape, "outscored"),
            });

    private static string NameOf(Structure structure) => structure.ToString().ToUpperInvariant();

    private static double SecondsOf(int samples) => Math.Round(samples * Sampling.Step, 1);

    private static TiltRoot RootOf(Complex root) => new() { Real = root.Real, Imaginary = root.Imaginary };
}

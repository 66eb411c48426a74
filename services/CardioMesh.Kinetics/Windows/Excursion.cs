using CardioMesh.Kinetics.Preparation;

namespace CardioMesh.Kinetics.Windows;

/// <summary>The first large move of a signal away from its level at the onset.</summary>
internal sealed class Excursion
{
    private const double BinSeconds = 4;

    public Excursion(Breath[] breaths)
    {
        var bins = Array.FindAll(breaths, breath => breath.Time > 0).ByTime()
            .GroupBy(breath => Math.Floor(breath.Time / BinSeconds))
            .Select(bin => (bin.Last().Time, Level: bin.Average(breath => breath.Value)))
            .ToArray();
        if (bins.Length == 0)
        {
            return;
        }

        var moves = Array.ConvertAll(bins, bin => bin.Level - bins[0].Level);
        var largest = moves.Max(Math.Abs);
        Rises = Array.Find(moves, move => Math.Abs(move) >= largest / 2) > 0;
        var peak = 0;
        moves = Array.ConvertAll(moves, move => Rises ? move : -move);
        for (var i = 0; i < moves.Length && Reversal is null; i++)
        {
            peak = moves[i] > moves[peak] ? i : peak;
            if (moves[peak] >= largest / 2 && moves[i..].Average() < moves[peak] / 2 && moves[i] < moves[peak] / 2)
            {
                Reversal = bins[Array.FindLastIndex(moves, i, move => move >= 0.9 * moves[peak])].Time;
            }
        }
    }

    /// <summary>By the data, since the direction asked for may be wrong.</summary>
    public bool Rises { get; }

    /// <summary>When it leaves its peak, if it then gives most of the move up for good.</summary>
    public double? Reversal { get; }
}

using CardioMesh.Core.Numerics;
using CardioMesh.Kinetics.Preparation;
using static CardioMesh.Kinetics.Models.Piecewise.SegmentSums;

namespace CardioMesh.Kinetics.Models.Piecewise;

/// <summary>
/// Branch and bound over every set of starts for two or three phases. A set is given up as soon as it cannot beat the
/// best curve so far: first by letting its phases part at the joints, then by its exact optimum over a grid of time
/// constants, less what the grid can hide. The few that remain get a full least-squares fit.
/// </summary>
internal sealed class GlobalSearch
{
    /// <summary>
    /// About this many starts of each phase are tried first, for an early best and for the intervals.
    /// </summary>
    private const int CoarseSize = 10;

    private readonly StartDomain domain;
    private readonly FixedStarts fitter;
    private readonly CancellationToken cancellation;
    private readonly SegmentSums[] sums;
    private readonly EndPhase[] heads;
    private readonly EndPhase[] tails;
    private readonly double[] middleLeasts = new double[GridSize];
    private readonly double rounding;

    public GlobalSearch(
        FitPoints points, PhaseBounds[] phases, StartDomain domain, FixedStarts fitter, CancellationToken cancellation)
    {
        (this.domain, this.fitter, this.cancellation) = (domain, fitter, cancellation);
        var centre = points.Values.Average();
        rounding = 1e-12 * points.Values.Sum(value => value * value);
        sums = Array.ConvertAll(phases, phase => new SegmentSums(points, phase, centre));
        (heads, tails) = (new EndPhase[points.Count], new EndPhase[points.Count]);
        var (first, last) = (sums[0], sums[^1]);
        first.StartAt(-1);
        foreach (var joint in domain.Second)
        {
            first.ExtendTo(joint);
            heads[joint] = new(k => points.Baseline - centre is { } level
                ? first[k].FromStart(level)
                : first[k].FromFreeStart());
        }

        foreach (var joint in phases.Length == 2 ? domain.Second : domain.Third(domain.Second[0]))
        {
            cancellation.ThrowIfCancellationRequested();
            last.StartAt(joint);
            last.ExtendTo(points.Count - 1);
            tails[joint] = new(k => last[k].ToFreeEnd());
        }
    }

    /// <summary>The best curve, among others that were met.</summary>
    public List<LeastSquaresFit> Run()
    {
        var fits = new List<LeastSquaresFit>();
        var coarse = Candidates(thinned: true, () => double.MaxValue).OrderBy(candidate => candidate.Floor).ToList();
        fits.AddRange(coarse.Select(candidate => fitter.Score(candidate.Starts, candidate.Taus)));

        // Sets that are better by no more than rounding are not worth a fit: noise-free data has thousands.
        var best = fits.Min(fit => fit.Rss);
        var queue = new List<Candidate> { coarse[0] };
        foreach (var candidate in Candidates(thinned: false, () => best - rounding).Where(c => c.Floor < best))
        {
            queue.Add(candidate);
            best = Math.Min(best, candidate.Rss + 2 * rounding);
        }

        best = double.MaxValue;
        foreach (var candidate in queue.OrderBy(candidate => candidate.Rss).Where(c => c.Floor < best - rounding))
        {
            fits.Add(fitter.Fit(candidate.Starts, candidate.Taus));
            best = Math.Min(best, fits[^1].Rss);
        }

        return fits;
    }

    private IEnumerable<Candidate> Candidates(bool thinned, Func<double> toBeat)
    {
        foreach (var second in Thin(domain.Second))
        {
            cancellation.ThrowIfCancellationRequested();
            if (sums.Length == 2)
            {
                yield return OfTwoPhases(second);
                continue;
            }

            sums[1].StartAt(second);
            foreach (var third in Thin(domain.Third(second).ToArray()))
            {
                sums[1].ExtendTo(third);
                var ends = heads[second].Floor + tails[third].Floor;
                if (ends < toBeat() && ends + MiddleFloor() < toBeat())
                {
                    yield return OfThreePhases(second, third);
                }
            }
        }

        // Denser towards the onset, where the curve bends most.
        IEnumerable<int> Thin(int[] starts) => thinned
            ? Enumerable.Range(0, CoarseSize)
                .Select(k => starts[k * k * starts.Length / (CoarseSize * CoarseSize)])
                .Distinct()
            : starts;
    }

    private double MiddleFloor()
    {
        for (var k = 0; k < GridSize; k++)
        {
            middleLeasts[k] = sums[1][k].Least;
        }

        return TauGrid.Floor(middleLeasts);
    }

    private Candidate OfTwoPhases(int second)
    {
        var (head, tail) = (heads[second], tails[second]);
        var a = Enumerable.Range(0, GridSize).MinBy(k => tail.LeastWith(head[k]));
        var b = tail.BestWith(head[a]);
        var gain = TauGrid.Gain((i, j, _) => head[i].Meet(tail[j]), a, b, 0);
        return new([second], [sums[0].Taus[a], sums[1].Taus[b]], head[a].Meet(tail[b]), gain);
    }

    private Candidate OfThreePhases(int second, int third)
    {
        var (head, middle, tail) = (heads[second], sums[1], tails[third]);
        var (a, b, least) = (0, 0, double.MaxValue);
        TryMiddle(Array.IndexOf(middleLeasts, middleLeasts.Min()));
        for (var k = 0; k < GridSize; k++)
        {
            if (head.Least + middleLeasts[k] + tail.Least < least)
            {
                TryMiddle(k);
            }
        }

        var c = tail.BestWith(middle[b].After(head[a]));
        var gain = TauGrid.Gain((i, j, k) => middle[j].After(head[i]).Meet(tail[k]), a, b, c);
        return new([second, third], [sums[0].Taus[a], middle.Taus[b], sums[2].Taus[c]], least, gain);

        void TryMiddle(int j)
        {
            var segment = middle[j];
            for (var i = 0; i < GridSize; i++)
            {
                var joined = segment.After(head[i]);
                if (joined.Least + tail.Least < least && tail.LeastWith(joined) is var rss && rss < least)
                {
                    (a, b, least) = (i, j, rss);
                }
            }
        }
    }

    /// <param name="Rss">The least on the grid, at <paramref name="Taus"/>.</param>
    /// <param name="Gain">The most that leaving the grid can bring.</param>
    private sealed record Candidate(int[] Starts, double[] Taus, double Rss, double Gain)
    {
        public double Floor => Math.Max(Rss - Gain, 0);
    }
}

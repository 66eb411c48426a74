using CardioMesh.Core.Results;
using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Fir.Preparation;

/// <summary>Narrows the rows of a grid to those whose output was measured and whose past input is known.</summary>
internal sealed class RowChoice
{
    private const int MinRows = 20;

    /// <summary>The share of its range within which the input counts as steady.</summary>
    private const double Steady = 0.1;

    private readonly TimeGrid grid;
    private readonly FirOptions options;
    private readonly bool[] usable;
    private readonly int heldOutFrom;

    /// <param name="from">The time of the first row.</param>
    public RowChoice(TimeGrid grid, double from, FirOptions options)
    {
        (this.grid, this.options, usable) = (grid, options, new bool[grid.Count]);
        usable.AsSpan(grid.CountBefore(from)).Fill(true);
        heldOutFrom = grid.CountUpTo(grid.TimeAt(grid.Count - 1) - options.Holdout);
    }

    public int Missing { get; private set; }

    public Notices Notices { get; } = [];

    private int FittedCount => usable.AsSpan(0, heldOutFrom).Count(true);

    public void LeaveOutGapsOfOutput(SampledChannel output)
    {
        var lost = output.Gaps(options).Find(output.Series.Times).Where(gap => LeaveOut(gap.From, gap.To) > 0).ToList();
        if (lost.Count > 0)
        {
            Notices.Note("OUTPUT_GAP", $"{Describe(output, lost)} Those rows were left out.");
        }
    }

    public void SettleOrder()
    {
        if (!options.HasOrder)
        {
            options.Order =
                Math.Clamp(FittedCount / (options.DropInitial ? 4 : 3), 1, FirParameters.LongestDefaultOrder);
        }
    }

    /// <summary>
    /// A gap in the input spoils every row that it reaches. It is bridged only where the input is the same on both
    /// sides and usually stays put for much longer, so that a change within it is unlikely.
    /// </summary>
    /// <param name="started">The first row at which the input is known.</param>
    public void LeaveOutUnknownInput(SampledChannel input, double[] levels, int started)
    {
        if (options.DropInitial)
        {
            usable.AsSpan(0, Math.Min(started + options.Order, grid.Count)).Clear();
        }

        var values = input.Series.Values;
        var gaps = input.Gaps(options).Find(input.Series.Times, grid.Start, grid.TimeAt(grid.Count));
        if (options.InputShape == "held" || !gaps.Any())
        {
            return;
        }

        var tolerance = Steady * (levels.Max() - levels.Min());
        var shortGap = UsualDwell(levels, tolerance) * grid.Step / 2;
        var bridged = gaps.ToLookup(
            gap => Math.Abs(values[gap.Index + 1] - values[gap.Index]) <= tolerance && gap.Seconds < shortGap);
        if (bridged[true].Any())
        {
            Notices.Note(
                "INPUT_GAP_BRIDGED",
                $"{Describe(input, [.. bridged[true]])} It is the same on both sides, and was taken to have stayed "
                + "so.");
        }

        var lost = bridged[false].Sum(gap => LeaveOut(gap.From, gap.To + options.Order * grid.Step));
        if (lost > 0)
        {
            Notices.Check(
                "INPUT_GAP",
                $"{Describe(input, [.. bridged[false]])} The {lost:N0} rows that depend on it were left out. To "
                + "interpolate instead, raise `max_gap`.");
        }
    }

    public (bool[] Fitted, bool[] HeldOut) Split()
    {
        var needed = Math.Max(MinRows, options.Order + 2);
        if (FittedCount < needed)
        {
            throw Refusals.TooShort(FittedCount, needed, options, Missing);
        }

        var (fitted, heldOut) = (new bool[grid.Count], new bool[grid.Count]);
        usable.AsSpan(0, heldOutFrom).CopyTo(fitted);
        usable.AsSpan(heldOutFrom).CopyTo(heldOut.AsSpan(heldOutFrom));
        return (fitted, heldOut);
    }

    /// <returns>How many rows between the two times were still in use.</returns>
    private int LeaveOut(double after, double before)
    {
        var first = grid.CountUpTo(after);
        var rows = usable.AsSpan(first, Math.Max(0, grid.CountBefore(before) - first));
        var lost = rows.Count(true);
        rows.Clear();
        Missing += lost;
        return lost;
    }

    /// <summary>The length, in steps, of the steady run that a random moment falls in: the median.</summary>
    private static int UsualDwell(double[] levels, double tolerance)
    {
        var (dwells, start) = (new int[levels.Length], 0);
        for (var time = 1; time <= levels.Length; time++)
        {
            if (time == levels.Length || Math.Abs(levels[time] - levels[start]) > tolerance)
            {
                dwells.AsSpan(start..time).Fill(time - start);
                start = time;
            }
        }

        Array.Sort(dwells);
        return dwells[dwells.Length / 2];
    }

    private static string Describe(SampledChannel channel, List<Gap> gaps) =>
        $"'{channel.Series.Name}' is missing from {gaps[0].From:0.##} to {gaps[0].To:0.##} s"
        + (gaps.Count > 1 ? $" and in {gaps.Count - 1:N0} later stretches." : ".");
}

using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Fir.Preparation;

/// <summary>Puts input and output on one grid, and decides which rows are fitted and which are held out.</summary>
internal static class Alignment
{
    private const int MinSamples = 10;

    private static readonly Resampler HeldMeans = new() { Holds = true, Aperture = Aperture.FollowingStep };

    /// <param name="options">Complete. What depends on the data, such as the order, is filled in.</param>
    public static FirData Prepare(
        FirChannels channels, FirOptions options, FirMemory memory, Limits limits, CancellationToken cancellation)
    {
        var (input, output) = (new SampledChannel(channels.Input), new SampledChannel(channels.Output));
        if (options.InputShape is "")
        {
            var sparse = input.Interval > 3 * Math.Max(output.Interval, options.Step);
            options.InputShape = channels.FromCues || sparse ? "held" : "linear";
        }

        var (from, to) = Overlap(channels, options);
        var grid = GridOver(channels, options, from, to, limits);
        var fittedSamples = output.IsDenserThan(grid) ? grid.Count
            : Interpolation.CountUpTo(output.Series.Times, to) - Interpolation.CountBefore(output.Series.Times, from);
        memory.Check(channels, options, grid.Count, fittedSamples, limits);

        var before = options.HasInputBefore ? options.InputBefore : channels.FromCues ? 0 : (double?)null;
        var levels = options.InputShape == "held"
            ? (HeldMeans with { Before = before }).Resample(channels.Input, grid)
            : input.On(grid, ifDense: HeldMeans);
        var started = grid.CountBefore(channels.Input.Times[0]);
        if (before is { } level && options.InputShape != "held")
        {
            levels.AsSpan(0, started).Fill(level);
        }

        cancellation.ThrowIfCancellationRequested();
        var measured = output.On(grid, ifDense: new() { Aperture = Aperture.CentredStep });
        cancellation.ThrowIfCancellationRequested();
        var rows = new RowChoice(grid, from, options);
        rows.LeaveOutGapsOfOutput(output);
        rows.SettleOrder();
        rows.LeaveOutUnknownInput(input, levels, started);
        var (fitted, heldOut) = rows.Split();
        var data = new FirData(
            grid, levels, options.Median > 1 ? MedianFilter.Apply(measured, options.Median) : measured)
        {
            // Where the grid begins later than the input, it reaches back so far that the level at rest plays no part.
            Rest = grid.Start < channels.Input.Times[0] + grid.Step ? before ?? levels[0] : levels[0],
            Order = options.Order,
            Fitted = fitted,
            HeldOut = heldOut,
            MissingRows = rows.Missing,
            Notices = rows.Notices,
            Samples = output.IsDenserThan(grid) ? null : channels.Output,
            DependsOnEarlierInput = Array.IndexOf(fitted, true) < started + options.Order,
        };
        cancellation.ThrowIfCancellationRequested();
        Check(data, channels);
        return data;
    }

    private static (double From, double To) Overlap(FirChannels channels, FirOptions options)
    {
        var (input, output) = (channels.Input.Times, channels.Output.Times);
        var from = options.HasInputBefore ? output[0] : Math.Max(input[0], output[0]);
        var to = options.InputShape == "held" ? output[^1] : Math.Min(input[^1] + options.Step, output[^1]);
        (from, to) =
            (options.HasStart ? Math.Max(from, options.Start) : from, options.HasEnd ? Math.Min(to, options.End) : to);
        return from < to ? (from, to) : throw Refusals.NoOverlap(channels.Input, channels.Output);
    }

    /// <summary>
    /// In step with the input's samples or, for set points, the output's. It includes the input that still acts.
    /// </summary>
    private static TimeGrid GridOver(FirChannels channels, FirOptions options, double from, double to, Limits limits)
    {
        var (step, inputStart) = (options.Step, channels.Input.Times[0]);
        var anchor = options.InputShape == "held" ? channels.Output.Times[0] : inputStart;
        var memory = step * (1 + (options.HasOrder ? options.Order : FirParameters.LongestDefaultOrder));
        var earliest = Math.Clamp(inputStart, from - memory, from);
        var start = anchor + step * Math.Floor((earliest - anchor) / step + TimeGrid.Slack);
        var count = Math.Floor((to - start) / step + TimeGrid.Slack) + 1;
        limits.CheckAnalysisSamples(count);
        return new TimeGrid(start, step, (int)count);
    }

    private static void Check(FirData data, FirChannels channels)
    {
        var (first, last) = (Array.IndexOf(data.Fitted, true), Array.LastIndexOf(data.Fitted, true));
        var samples = Interpolation.CountUpTo(channels.Output.Times, data.Grid.TimeAt(last))
            - Interpolation.CountUpTo(channels.Output.Times, data.Grid.TimeAt(first));
        if (samples < MinSamples)
        {
            throw Refusals.TooFewSamples(channels.Output.Name, samples, MinSamples);
        }

        var acting = Enumerable.Range(first - data.Order, data.Order + last - first);
        if (!FirData.Varies(acting.Select(time => time < 0 ? data.Rest : data.Input[time])))
        {
            throw Refusals.ConstantInput(channels.Input.Name, data.Grid.TimeAt(first), data.Grid.TimeAt(last));
        }

        if (!FirData.Varies(data.Output.Where((_, time) => data.Fitted[time])))
        {
            throw Refusals.ConstantOutput(channels.Output.Name);
        }
    }
}

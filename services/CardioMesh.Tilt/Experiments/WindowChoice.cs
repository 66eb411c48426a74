using CardioMesh.Core.Protocols;
using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Tilt.Experiments;

/// <summary>
/// Puts the window round the input's first excursion from rest, and the test span round its next. It reads the input
/// alone, so no response can steer the choice.
/// </summary>
internal static class WindowChoice
{
    /// <summary>Seconds of rest on each side. The gain is measured against them, and they outlast slow waves.</summary>
    private const double WindowMargin = 120;

    private const double TestMargin = 60;
    private const double ShortestPlateau = 15;
    public const int MaxPoints = 200_000;

    /// <summary>How far a level may lie from the first and still be rest, as a share of the largest change.</summary>
    private const double RestTolerance = 0.1;

    /// <summary>The seconds by which a record's times may differ from those of the published protocol.</summary>
    private const double ProtocolTolerance = 30;

    /// <summary>Sets the window, and the test span where a later excursion offers one.</summary>
    /// <param name="record">The samples of an output, which bound both.</param>
    /// <returns>What was chosen, in words.</returns>
    public static string FillIn(TiltOptions options, InputChannel input, Series record)
    {
        var protocol = TiltProtocol.For(InputChannel.KindOf(options.Input, options));
        var whole = new TimeRange(Math.Ceiling(record.Times[0]), Math.Floor(record.Times[^1]));
        var excursions = Excursions(input, whole);
        TimeRange? given = options.Test.Count > 0 ? TimeRange.Of(options.Test) : null;
        var (index, window) = FirstWindow(excursions, whole, given);
        if (index < 0 || (index == 0 && Follows(protocol, excursions[0], whole, given)))
        {
            options.Window.Add([protocol.WindowFrom, protocol.WindowTo]);
            TiltDefaults.RequireApart(options, "Give `window` too.");
            return $"No `window` was given, so it is the usual protocol's, {protocol.Window}.";
        }

        options.Window.Add([window.From, window.To]);
        var chosen = $"'{input.Name}' leaves its resting level from {excursions[index]}, so the window is {window}.";
        if (given is not null || index + 1 == excursions.Count)
        {
            return $"{chosen} Give `window` to choose another.";
        }

        var test = Around(excursions, index + 1, TestMargin, whole with { From = window.To });
        options.Test.Add(test.Seconds >= TimeRange.Shortest ? [test.From, test.To] : []);
        return options.Test.Count == 0
            ? chosen
            : $"{chosen} The test span, {test}, holds its next movement. Give `window` and `test` to choose others.";
    }

    /// <summary>Each from the end of one rest to the start of the next, or to the record's end.</summary>
    private static List<TimeRange> Excursions(InputChannel input, TimeRange whole)
    {
        if (whole.Seconds < TimeRange.Shortest)
        {
            return [];
        }

        // An angle that is built from events has only its corners.
        var step = Math.Max(1, whole.Seconds / MaxPoints);
        var times = Interpolation.Grid(whole.From, step, (int)(whole.Seconds / step));
        var levels = new Resampler { Holds = input.Holds }.At(input.Series.Times, input.Series.Values, times);
        var plateaus = ChangePoints.Find(input.Series with { Times = times, Values = levels }, ShortestPlateau);
        var rest = plateaus[0].Level;
        var tolerance = RestTolerance * plateaus.Max(plateau => Math.Abs(plateau.Level - rest));
        var excursions = new List<TimeRange>();
        foreach (var plateau in plateaus.Where(p => Math.Abs(p.Level - rest) > tolerance && input.Spans(rest, p.Level)))
        {
            var span = new TimeRange(Math.Round(plateau.From), Math.Round(plateau.To));
            if (excursions is [.., var last] && last.To == span.From)
            {
                excursions[^1] = last with { To = span.To };
            }
            else
            {
                excursions.Add(span);
            }
        }

        return excursions;
    }

    /// <summary>Round the first excursion that a given test span leaves free. The index is -1 where none is.</summary>
    private static (int Index, TimeRange Window) FirstWindow(
        List<TimeRange> excursions, TimeRange whole, TimeRange? test)
    {
        foreach (var (index, excursion) in excursions.Index())
        {
            var room = test is not var (from, to) ? whole
                : to <= excursion.From ? whole with { From = Math.Max(whole.From, to) }
                : whole with { To = Math.Min(whole.To, from) };
            var window = Around(excursions, index, WindowMargin, room);
            if (window.Seconds >= TimeRange.Shortest && window.To >= excursion.From + TimeRange.Shortest / 2)
            {
                return (index, window with { To = Math.Min(window.To, window.From + TimeRange.Longest) });
            }
        }

        return (-1, default);
    }

    /// <summary>Neighbouring excursions share the rest between them equally.</summary>
    private static TimeRange Around(List<TimeRange> excursions, int index, double margin, TimeRange room)
    {
        var own = excursions[index];
        var before = index > 0 ? Math.Min(margin, (own.From - excursions[index - 1].To) / 2) : margin;
        var after = index + 1 < excursions.Count ? Math.Min(margin, (excursions[index + 1].From - own.To) / 2) : margin;
        return new(Math.Max(own.From - before, room.From), Math.Min(own.To + after, room.To));
    }

    /// <summary>Whether the published window suits, so that results can be compared with the paper's.</summary>
    private static bool Follows(TiltProtocol protocol, TimeRange excursion, TimeRange whole, TimeRange? test) =>
        protocol.Changes.ToList() is [var leaves, var returns, ..]
        && Math.Abs(excursion.From - leaves) <= ProtocolTolerance
        && Math.Abs(excursion.To - returns) <= ProtocolTolerance
        && whole.From <= protocol.WindowFrom && whole.To >= protocol.WindowTo
        && test?.Overlaps(protocol.Window) != true;
}

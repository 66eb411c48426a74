using CardioMesh.Core;
using CardioMesh.Core.Results;
using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Spectral.Periods;

/// <summary>One recording's channels, and the periods of them to average.</summary>
/// <param name="Others">The channels that only add to the answer.</param>
/// <param name="Read">The channels as they were given, for the provenance.</param>
internal sealed record Visit(Series Input, Series Output, Series[] Others, Schedule Schedule, Series[] Read)
{
    private (int, string, string) Kind => (Schedule.Period, Input.Unit, Output.Unit);

    /// <summary>
    /// Several visits one after another on a single clock, with their periods in step. Averaging those in time cuts the
    /// noise before any amplitude is taken, which averaging each visit's MNG would not.
    /// </summary>
    /// <exception cref="RefusalException">They did not follow the same protocol.</exception>
    public static Visit Join(IReadOnlyList<(string Label, Visit Visit)> visits, Notices notices)
    {
        var (first, period) = (visits[0].Visit, visits[0].Visit.Schedule.Period);
        var (cuts, offsets, end) = (new List<Cut>(), new List<double>(), 0.0);
        foreach (var (label, visit) in visits)
        {
            var isAlike = visit.Kind == first.Kind;
            var turn = (isAlike ? PeriodCorrelation.Shift(
                first.Schedule.Mean(first.Input), visit.Schedule.Mean(visit.Input)) : null)
                ?? throw RefusalException.BadData(
                    "VISITS_DIFFER",
                    $"{label} did not follow the same protocol as {visits[0].Label}, so they cannot be averaged. "
                    + "Analyse each on its own.");
            Series[] all = [visit.Input, visit.Output, .. visit.Others];
            offsets.Add(Math.Ceiling(end + 3 * period - all.Min(series => series.Times[0])));
            end = offsets[^1] + all.Max(series => series.Times[^1]);
            cuts.AddRange(
                visit.Schedule.Cuts.Select(cut => new Cut(cut.Start + offsets[^1], (cut.Shift + turn) % period)));
        }

        var bouts =
            from each in visits
            from bout in each.Visit.Schedule.Bouts
            select new ProtocolBout(bout) { Recording = each.Label };
        var shared = first.Others.Select(series => series.Name)
            .Where(name => visits.All(each => each.Visit.Others.Any(series => series.Name == name)));
        notices.Note("VISITS_AVERAGED", $"{cuts.Count} periods of {visits.Count} visits were averaged in time.");
        return new(
            Joined(visit => visit.Input),
            Joined(visit => visit.Output),
            [.. shared.Select(name => Joined(visit => visit.Others.First(series => series.Name == name)))],
            new(period, cuts, [.. bouts]),
            [.. visits.SelectMany(each => each.Visit.Read)]);

        // Each part stays level for a period beyond its ends, as a single recording does.
        Series Joined(Func<Visit, Series> channel)
        {
            var parts = visits.Select(each => channel(each.Visit)).ToList();
            return parts[0] with
            {
                Times = [.. parts.Zip(offsets, Padded).SelectMany(times => times)],
                Values = [.. parts.SelectMany(part => part.Values.Prepend(part.Values[0]).Append(part.Values[^1]))],
            };
        }

        IEnumerable<double> Padded(Series part, double offset) =>
            part.Times.Prepend(part.Times[0] - period).Append(part.Times[^1] + period).Select(time => time + offset);
    }
}

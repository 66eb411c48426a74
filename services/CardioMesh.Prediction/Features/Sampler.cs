using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Prediction.Features;

/// <summary>
/// Brings channels to one grid without looking ahead: a row holds each channel's mean since the row before, or else
/// its last value. All that it remembers is in the state, so the rows are the same however the samples are cut up.
/// </summary>
internal sealed class Sampler(Vo2Filter filter, Vo2State state, Limits limits)
{
    /// <summary>A time that rounding put just past a row still belongs to it.</summary>
    private const double RowTolerance = 1e-6;

    /// <summary>Adds what the signals have of a channel.</summary>
    /// <param name="selector">The channel's name, or <c>SOURCE/NAME</c>.</param>
    /// <returns>The samples added, or null for none.</returns>
    public Series? Add(string name, string selector, SignalSet? signals)
    {
        if (signals.Find(selector, limits) is not { } series)
        {
            return null;
        }

        var source = signals!.Channels.First(signal => signal.Values.Count > 0 && signal.IsSelectedBy(selector)).Source;
        var pending = Continue(name, source, series.Times[0]);
        for (var i = 0; i < series.Count; i++)
        {
            var row = (long)Math.Ceiling(series.Times[i] * filter.Rate - RowTolerance);
            if (pending.Rows.Count == 0 || pending.Rows[^1] != row)
            {
                pending.Rows.Add(row);
                pending.Sums.Add(0);
                pending.Counts.Add(0);
            }

            pending.Sums[^1] += series.Values[i];
            pending.Counts[^1]++;
        }

        pending.LastTime = series.Times[^1];
        return series;
    }

    /// <summary>The rows that no later sample can change, which with <paramref name="last"/> is all of them.</summary>
    public Table Take(string[] names, bool last)
    {
        long? before = state.HasLastRow ? state.LastRow : null;
        var cursors = names
            .Select(state.Pending)
            .OfType<Vo2PendingChannel>()
            .Select(each => new Cursor(each))
            .ToArray();
        var (rows, columns) = (new List<long>(), Array.ConvertAll(names, _ => new List<double>()));
        if (cursors.Length == names.Length)
        {
            var end = last ? cursors.Max(cursor => cursor.LastRow) : cursors.Min(cursor => cursor.LastRow) - 1;
            for (var row = NextComplete(cursors, before + 1 ?? long.MinValue, end); row <= end;)
            {
                limits.CheckAnalysisSamples((rows.Count + 1.0) * names.Length);
                rows.Add(state.LastRow = row);
                for (var channel = 0; channel < cursors.Length; channel++)
                {
                    columns[channel].Add(cursors[channel].Value);
                }

                row = NextComplete(cursors, row + 1, end);
            }

            Array.ForEach(cursors, cursor => cursor.ForgetEarlier());
        }

        return new Table([.. rows], Array.ConvertAll(columns, column => column.ToArray()), before);
    }

    /// <summary>
    /// The first row from some row on for which every channel has a recent value; past the end if none.
    /// </summary>
    private long NextComplete(Cursor[] cursors, long row, long end)
    {
        var standsFor = (long)(filter.MaxGap * filter.Rate);
        while (row <= end)
        {
            var wanted = row;
            foreach (var cursor in cursors)
            {
                wanted = Math.Max(wanted, cursor.MoveTo(row, standsFor));
            }

            if (wanted == row)
            {
                break;
            }

            row = wanted;
        }

        return row;
    }

    private Vo2PendingChannel Continue(string name, string source, double time)
    {
        if (state.Pending(name) is not { } pending)
        {
            state.Channels.Add(new Vo2PendingChannel { Name = name, Source = source });
            return state.Channels[^1];
        }

        return pending.Source != source
            ? throw RefusalException.BadData(
                "AMBIGUOUS_CHANNEL",
                $"Several sources send '{name}'. Choose {pending.Source}/{name} or {source}/{name} with `channels`.")
            : time < pending.LastTime
            ? throw RefusalException.BadData(
                "CLOCK_JUMP",
                $"The time of '{name}' jumps back from {pending.LastTime} s to {time} s. "
                + "Start a new recording when a clock is set back.")
            : pending;
    }

    private sealed class Cursor(Vo2PendingChannel channel)
    {
        private int index = -1;

        public long LastRow => channel.Rows[^1];

        public double Value => channel.Sums[index] / channel.Counts[index];

        /// <returns>The row itself if the channel has a value for it, or else the next row that has one.</returns>
        public long MoveTo(long row, long standsFor)
        {
            while (index + 1 < channel.Rows.Count && channel.Rows[index + 1] <= row)
            {
                index++;
            }

            return index >= 0 && row - channel.Rows[index] <= standsFor ? row
                : index + 1 < channel.Rows.Count ? channel.Rows[index + 1]
                : long.MaxValue;
        }

        public void ForgetEarlier() => channel.DropFirst(index);
    }
}

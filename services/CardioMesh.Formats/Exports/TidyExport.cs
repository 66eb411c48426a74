using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Formats.Exports;

/// <summary>
/// A study as a few long tables with a data dictionary. Samples pass through a batch at a time, and no file takes its
/// place until all of them are complete.
/// </summary>
/// <param name="summary">Takes what has been written so far.</param>
public sealed class TidyExport(IStudyData study, TableFormat format, string folder, ExportSummary summary)
{
    private readonly List<DraftFile> drafts = [];
    private readonly SortedSet<(string Name, string Unit)> channels = [];

    public async Task WriteAsync()
    {
        try
        {
            // Subjects last, so that every recording's subject is among them.
            await WriteRecordingsAsync();
            summary.ResultCount = await TidyResults.WriteAsync(
                study.Recordings, study.ResultsOf, format, Draft(TidyTables.Results, format));
            await WriteSubjectsAsync();
            await WriteDictionaryAsync();
            drafts.ForEach(draft => draft.Publish());
        }
        finally
        {
            drafts.ForEach(draft => draft.Dispose());
        }
    }

    private async Task WriteRecordingsAsync()
    {
        var (sources, samples, markers) = (
            Open(TidyTables.Sources), Open(TidyTables.Samples), Open(TidyTables.Markers));
        await foreach (var recording in study.Recordings)
        {
            var ((subject, visit), count) = (recording.IdsOf(), 0L);
            var (start, isClosed) = (recording.StartTime?.ToString().Trim('"'), recording.CloseTime is not null);
            foreach (var source in recording.Sources)
            {
                await sources.AddAsync(
                    subject, visit, source.Id, start, isClosed, source.ClockOffset, source.ClockJumpCount);
                count += await WriteSourceAsync(recording, source, samples, markers);
            }

            summary.Add(
                recording,
                PathOf(TidyTables.Samples, format),
                recording.Sources.Sum(source => source.Channels.Count),
                count);
        }

        foreach (var table in new[] { sources, samples, markers })
        {
            await table.CompleteAsync();
        }
    }

    private async Task<long> WriteSourceAsync(
        Recording recording, Source source, TableWriter samples, TableWriter markers)
    {
        var ((subject, visit), count) = (recording.IdsOf(), 0L);
        var clocks = new Dictionary<string, (long Segment, double Time)>();
        await foreach (var batch in study.BatchesOf(recording, source))
        {
            foreach (var signal in batch.Channels)
            {
                var unit = signal.EffectiveUnit();
                var (segment, previous) = clocks.GetValueOrDefault(signal.Name, (1, double.NegativeInfinity));
                for (var i = 0; i < signal.Values.Count; i++)
                {
                    var time = signal.TimeAt(i);
                    (segment, previous) = (time < previous ? segment + 1 : segment, time);
                    await samples.AddAsync(
                        subject,
                        visit,
                        source.Id,
                        signal.Name,
                        segment,
                        time + source.ClockOffset,
                        signal.Values[i],
                        unit);
                }

                clocks[signal.Name] = (segment, previous);
                channels.Add((signal.Name, unit));
                count += signal.Values.Count;
            }

            foreach (var marker in batch.Markers)
            {
                await markers.AddAsync(subject, visit, source.Id, marker.Time + source.ClockOffset, marker.Label);
            }
        }

        return count;
    }

    private async Task WriteSubjectsAsync()
    {
        var table = Open(TidyTables.Subjects);
        await foreach (var subject in study.Subjects)
        {
            await table.AddAsync(subject.Cells());
        }

        await table.CompleteAsync();
    }

    /// <summary>As CSV in either format, since it is for people to read.</summary>
    private async Task WriteDictionaryAsync()
    {
        var dictionary = TableWriter.For(
            TableFormat.Csv, TidyTables.Dictionary, Draft(TidyTables.Dictionary, TableFormat.Csv));
        foreach (var table in TidyTables.All)
        {
            foreach (var column in table.Columns)
            {
                await dictionary.AddAsync(table.Name, column.Name, column.Type, column.Unit, column.Description);
            }
        }

        foreach (var (name, unit) in channels)
        {
            await dictionary.AddAsync(TidyTables.Samples.Name, name, "channel", unit, ChannelMeanings.Of(name));
        }

        await dictionary.CompleteAsync();
    }

    private TableWriter Open(TidyTable table) => TableWriter.For(format, table, Draft(table, format));

    private FileStream Draft(TidyTable table, TableFormat kind)
    {
        drafts.Add(new DraftFile(PathOf(table, kind)));
        return drafts[^1].Stream;
    }

    private string PathOf(TidyTable table, TableFormat kind) =>
        Path.Combine(folder, $"{table.Name}.{(kind == TableFormat.Csv ? "csv" : "parquet")}");
}

using System.Text.Json;
using System.Text.Json.Nodes;
using CardioMesh.V1;

namespace CardioMesh.Formats.Exports;

/// <summary>
/// A study's regular channels as a BIDS dataset, with a session for each recording. Each source is read twice, once to
/// learn its channels' rates and once to write them, so that no channel is ever held whole.
/// </summary>
/// <param name="summary">Takes what has been written so far.</param>
public sealed class BidsExport(IStudyData study, string title, string folder, ExportSummary summary)
{
    private const string Missing = "n/a";
    private const string TaskName = "exercise";

    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true };

    private readonly BidsLabels subjects = new();
    private readonly BidsLabels sessions = new();
    private readonly SortedSet<string> irregular = new(StringComparer.Ordinal);

    public async Task WriteAsync()
    {
        await foreach (var recording in study.Recordings)
        {
            await WriteRecordingAsync(recording);
        }

        await WriteParticipantsAsync();
        WriteJson(Path.Combine(folder, "dataset_description.json"), new()
        {
            ["Name"] = title,
            ["BIDSVersion"] = "1.10.0",
            ["DatasetType"] = "raw",
            ["GeneratedBy"] = new JsonArray(new JsonObject { ["Name"] = "CardioMesh" }),
        });
        if (irregular.Count > 0)
        {
            summary.Warnings.Add(
                "Left out where they are not evenly sampled, are mostly gaps or have a clock jump: "
                + $"{Unreadable.List(irregular)}. "
                + "The tidy and Parquet formats hold every channel.");
        }
    }

    private static void WriteJson(string path, JsonObject contents) =>
        AtomicFile.WriteText(path, contents.ToJsonString(Indented) + "\n");

    private static string Line(params object?[] cells) =>
        string.Join('\t', cells.Select(cell => cell switch
        {
            null or "" => Missing,
            string text => FormulaGuard.Add(text.ReplaceLineEndings(" ").Replace('\t', ' ').Replace('"', '\'')),
            _ => $"{cell}",
        })) + "\n";

    private async Task WriteRecordingAsync(Recording recording)
    {
        var (subject, visit) = recording.IdsOf();
        var (sub, ses) = ($"sub-{subjects.Of(subject)}", $"ses-{sessions.Of(visit)}");
        var stem = Path.Combine(folder, sub, ses, "beh", $"{sub}_{ses}_task-{TaskName}");
        var (labels, events, written) = (new BidsLabels(), new List<Marker>(), new List<long>());
        foreach (var source in recording.Sources)
        {
            var grids = new Dictionary<string, SamplingGrid>();
            await foreach (var batch in study.BatchesOf(recording, source))
            {
                events.AddRange(
                    batch.Markers.Select(marker => new Marker(marker) { Time = marker.Time + source.ClockOffset }));
                foreach (var signal in batch.Channels)
                {
                    (grids[signal.Name] = grids.GetValueOrDefault(signal.Name) ?? new()).Learn(signal);
                }
            }

            written.AddRange(await WriteSourceAsync(
                recording, source, grids, channel => $"{stem}_recording-{labels.Of($"{source.Id}/{channel}")}_physio"));
        }

        if (events.Count > 0 && written.Count > 0)
        {
            var rows = events.OrderBy(marker => marker.Time).Select(marker => Line(marker.Time, 0, marker.Label));
            AtomicFile.WriteText($"{stem}_events.tsv", Line("onset", "duration", "trial_type") + string.Concat(rows));
        }

        summary.Add(recording, written.Count > 0 ? Path.GetDirectoryName(stem)! : "", written.Count, written.Sum());
    }

    /// <returns>The number of samples in each channel that was written.</returns>
    private async Task<List<long>> WriteSourceAsync(
        Recording recording, Source source, Dictionary<string, SamplingGrid> grids, Func<string, string> stemOf)
    {
        var files = new Dictionary<string, PhysioFile>();
        try
        {
            foreach (var (name, grid) in grids.Where(channel => channel.Value.IsPlausible))
            {
                files[name] = new PhysioFile($"{stemOf(name)}.tsv.gz", grid);
            }

            await foreach (var signal in study.BatchesOf(recording, source).SelectMany(batch => batch.Channels))
            {
                files.GetValueOrDefault(signal.Name)?.Add(signal);
            }

            var regular = files.Where(file => file.Value.IsRegular).Select(file => file.Key).ToList();
            irregular.UnionWith(grids.Keys.Except(regular));
            foreach (var name in regular)
            {
                files[name].Publish();
                WriteJson($"{stemOf(name)}.json", Sidecar(recording, source, name, grids[name]));
            }

            return regular.ConvertAll(name => grids[name].Count);
        }
        finally
        {
            foreach (var file in files.Values)
            {
                file.Dispose();
            }
        }
    }

    private static JsonObject Sidecar(Recording recording, Source source, string channel, SamplingGrid grid)
    {
        var unit = source.Channels.FirstOrDefault(extent => extent.Name == channel)?.Unit;
        var sidecar = new JsonObject
        {
            ["SamplingFrequency"] = grid.Rate,
            ["StartTime"] = grid.Start + source.ClockOffset,
            ["Columns"] = new JsonArray(channel),
            ["TaskName"] = TaskName,
            ["CardioMeshSource"] = $"{recording.Name}, {source.Id}",
        };
        sidecar.TryAdd(channel, new JsonObject
        {
            ["Description"] = ChannelMeanings.Of(channel),
            ["Units"] = string.IsNullOrEmpty(unit) ? Missing : unit,
        });
        return sidecar;
    }

    private async Task WriteParticipantsAsync()
    {
        await AtomicFile.WriteAsync(Path.Combine(folder, "participants.tsv"), async stream =>
        {
            await using var writer = new StreamWriter(stream, leaveOpen: true);
            await writer.WriteAsync(
                Line(["participant_id", .. TidyTables.Subjects.Columns.Select(column => column.Name)]));
            await foreach (var subject in study.Subjects)
            {
                await writer.WriteAsync(Line([$"sub-{subjects.Of(subject.IdOf())}", .. subject.Cells()]));
            }
        });

        WriteJson(Path.Combine(folder, "participants.json"), new(
            from column in TidyTables.Subjects.Columns
            select KeyValuePair.Create<string, JsonNode?>(column.Name, column.Unit == ""
                ? new JsonObject { ["Description"] = column.Description }
                : new JsonObject { ["Description"] = column.Description, ["Units"] = column.Unit })));
    }
}

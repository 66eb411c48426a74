using System.Globalization;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Text;
using CardioMesh.Core;
using CardioMesh.Storage.Databases;
using CardioMesh.V1;
using Dapper;
using Google.Protobuf;

namespace CardioMesh.Storage.Archives;

/// <summary>
/// One study in one store, read in a form that does not depend on the store's engine, ids or packing.
/// </summary>
internal sealed class StoredStudy(OpenedStore store, ResourceName name)
{
    public const string RecordingColumn = "recording_id";

    private Dictionary<long, string>? recordingNames;

    public OpenedStore Store => store;

    public ResourceName Name => name;

    public object Scope { get; } = new { study = $"{name}", first = $"{name}/", end = $"{name}0" };

    private Sql Sql => store.Get<Sql>();

    public async Task<bool> ExistsAsync() =>
        await Sql.ScalarAsync<int>("SELECT COUNT(*) FROM studies WHERE name = @study", Scope) > 0;

    public Task<List<(long Id, string Name, string RequestId)>> RecordingsAsync() =>
        Sql.QueryAsync<(long, string, string)>(
            $"SELECT id, name, request_id FROM recordings WHERE {StudyTables.Named} ORDER BY name", Scope);

    public async Task<StoredRecording> RecordingAsync(long id)
    {
        var body = await Sql.ScalarAsync<byte[]>("SELECT body FROM recordings WHERE id = @id", new { id });
        return new(id, Revision: 0, Recording.Parser.ParseFrom(body));
    }

    public IAsyncEnumerable<Batch> BatchesOf(StoredRecording stored, Source source, CancellationToken token) =>
        store.Get<RecordingStore>().ReadBatchesAsync(stored, source.Id, 1, source.LastSequence, token);

    /// <summary>A recording is given by its name, and the correction that one undoes by its place among them.</summary>
    /// <returns>Each row's columns that are neither null nor local.</returns>
    public async IAsyncEnumerable<OrderedDictionary<string, object>> RowsAsync(
        StudyTable table, [EnumeratorCancellation] CancellationToken token)
    {
        recordingNames ??= (await RecordingsAsync()).ToDictionary(row => row.Id, row => row.Name);
        var places = new Dictionary<long, long>();
        await using var connection = await store.Get<Database>().OpenAsync(token);
        var query = $"SELECT * FROM {table.Name} WHERE {table.Where} ORDER BY {table.Order}";
        var rows = connection.QueryUnbufferedAsync(query, Scope, commandTimeout: 0);
        await foreach (IDictionary<string, object?> found in rows)
        {
            token.ThrowIfCancellationRequested();
            var row = new OrderedDictionary<string, object>(
                from column in found
                where column.Value is not null && !table.Local.Contains(column.Key)
                select KeyValuePair.Create(column.Key, column.Value is int small ? (long)small : column.Value));
            if (table == StudyTables.Corrections)
            {
                places[(long)found["id"]!] = places.Count;
                Translate(row, "undoes", id => places[id]);
            }

            // A pointer to live output can outlast the erasure of its recording.
            if (Translate(row, RecordingColumn, id => recordingNames.GetValueOrDefault(id)))
            {
                yield return row;
            }
        }
    }

    /// <summary>Reads all of it, and so checks every chunk.</summary>
    /// <returns>A hash that is the same in every store with the same study, and what it holds.</returns>
    public async Task<(string Hash, ArchiveManifest Counts)> DigestAsync(CancellationToken token)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var counts = new ArchiveManifest { Study = $"{name}" };
        foreach (var (id, _, _) in await RecordingsAsync())
        {
            var stored = await RecordingAsync(id);
            Add(stored.Recording.ToByteArray());
            counts.RecordingCount++;
            var sources = stored.Recording.Sources.ToAsyncEnumerable();
            await foreach (var batch in sources.SelectMany(source => BatchesOf(stored, source, token)))
            {
                Add(batch.ToByteArray());
                counts.SampleCount += batch.Size();
            }
        }

        foreach (var table in (StudyTable[])[StudyTables.Corrections, .. StudyTables.Contents, .. StudyTables.Roots])
        {
            await foreach (var row in RowsAsync(table, token))
            {
                counts.SubjectCount += table.Name == "subjects" ? 1 : 0;
                foreach (var (column, value) in row)
                {
                    Add(Encoding.UTF8.GetBytes($"{table.Name}.{column}"));
                    Add(value as byte[] ?? Encoding.UTF8.GetBytes(TextOf(value)));
                }
            }
        }

        return (Convert.ToHexStringLower(hash.GetHashAndReset()), counts);

        void Add(byte[] bytes)
        {
            hash.AppendData(BitConverter.GetBytes(bytes.Length));
            hash.AppendData(bytes);
        }

        // Adding 0 turns -0 into 0, as a database may.
        static string TextOf(object value) =>
            Convert.ToString(value is double number ? number + 0 : value, CultureInfo.InvariantCulture)!;
    }

    /// <summary>Deletes all but the roots, a little in each transaction. It is safe to repeat.</summary>
    public async Task ClearAsync()
    {
        foreach (var (id, _, _) in await RecordingsAsync())
        {
            var tables = SubjectEraser.TablesByRecordingId
                .Select(table => $"DELETE FROM {table} WHERE recording_id = @id;");
            await Sql.WriteAsync(
                $"""
                {string.Concat(tables)}
                DELETE FROM due_analyses WHERE recording = (SELECT name FROM recordings WHERE id = @id);
                DELETE FROM recordings WHERE id = @id
                """,
                new { id });
        }

        foreach (var table in StudyTables.Contents.Append(StudyTables.Corrections))
        {
            await Sql.WriteAsync($"DELETE FROM {table.Name} WHERE {table.Where}", Scope);
        }
    }

    /// <returns>False if the column is there, and its value has no translation.</returns>
    private static bool Translate(
        OrderedDictionary<string, object> row, string column, Func<long, object?> translate) =>
        !row.TryGetValue(column, out var id) || (row[column] = translate((long)id)!) is not null;
}

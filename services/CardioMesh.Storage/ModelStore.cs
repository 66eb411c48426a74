using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Storage.Databases;
using CardioMesh.V1;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;

namespace CardioMesh.Storage;

/// <summary>The versions of trained models. Rows are only ever added.</summary>
public sealed class ModelStore(Sql sql, TimeProvider clock) : IStoredModels
{
    /// <summary>Stores a file as the model's next version, unless the same request has done so.</summary>
    public async Task<ModelVersion> AddAsync(ModelName model, Vo2ModelFile file, string requestId)
    {
        while (true)
        {
            var creators = await CreatorsAsync(model);
            if (requestId.Length > 0 && creators.IndexOf(requestId) is var earlier and >= 0)
            {
                return await GetAsync(model with { Version = earlier + 1 });
            }

            // Where another replica takes this number first, the key makes the insert do nothing.
            var name = model with { Version = creators.Count + 1 };
            var version = new ModelVersion
            {
                Name = $"{name}",
                Checksum = file.Checksum,
                Card = file.Card,
                CreateTime = clock.GetUtcNow().ToTimestamp(),
            };
            if (await sql.WriteAsync(
                """
                INSERT INTO models (name, request_id, body, file) VALUES (@key, @requestId, @body, @file)
                ON CONFLICT DO NOTHING
                """,
                new { key = KeyOf(name), requestId, body = version.ToByteArray(), file = file.Contents.ToByteArray() }))
            {
                return version;
            }
        }
    }

    /// <summary>The newest version where the name has none. It comes without its file.</summary>
    public async Task<ModelVersion> GetAsync(ModelName name)
    {
        var version = name.Version ?? (await CreatorsAsync(name)).Count;
        var key = KeyOf(name with { Version = version });
        return ModelVersion.Parser.ParseFrom(
            await sql.ScalarAsync<byte[]>("SELECT body FROM models WHERE name = @key", new { key })
            ?? throw RefusalException.NotFound($"{name}"));
    }

    public async Task<byte[]> GetFileAsync(string name) =>
        await sql.ScalarAsync<byte[]>(
            "SELECT file FROM models WHERE name = @key", new { key = KeyOf(ModelName.Parse(name)) })
        ?? throw RefusalException.NotFound(name);

    public Task<IReadOnlyList<ModelVersion>> ListAsync(ResourceName study, string afterName, int count) =>
        new ResourceTable<ModelVersion>(sql, "models", ModelVersion.Parser)
            .ListAsync(study, afterName is "" ? "" : KeyOf(ModelName.Parse(afterName, "page_token")), count);

    // Padded, so that version 10 sorts after version 9.
    private static string KeyOf(ModelName name) => $"{name.Study}/models/{name.Id}/{name.Version:D10}";

    /// <summary>The request id of each version, in order.</summary>
    private Task<List<string>> CreatorsAsync(ModelName model) =>
        sql.QueryAsync<string>(
            "SELECT request_id FROM models WHERE name > @first AND name <= @last ORDER BY name",
            new { first = KeyOf(model with { Version = 0 }), last = KeyOf(model with { Version = int.MaxValue }) });
}

using System.IO.Compression;

namespace CardioMesh.EndToEnd.Tests;

/// <summary>Gives a server that has yet to start the store that a release wrote.</summary>
internal static class StoreSamples
{
    public static string Folder { get; } = Repository.PathOf("tests/compatibility");

    /// <returns>The store's path.</returns>
    public static async Task<string> UseSqliteAsync(ServerProcess server, string version)
    {
        await using var packed = File.OpenRead(Path.Combine(Folder, version, "sqlite.db.gz"));
        await using var sample = new GZipStream(packed, CompressionMode.Decompress);
        await using var store = File.Create(Path.Combine(server.DataFolder, "cardiomesh.db"));
        await sample.CopyToAsync(store, TestContext.Current.CancellationToken);
        return store.Name;
    }

    /// <returns>The store's connection string.</returns>
    public static async Task<string> UsePostgresAsync(ServerProcess server, PostgresServer postgres, string version)
    {
        await postgres.StartAsync();
        var dump = Path.Combine(Folder, version, "postgres.dump");
        (await postgres.RunClientAsync("pg_restore", "--no-owner", "--dbname=postgres", dump)).Succeeded();
        return server.Environment["CARDIOMESH_Store__Postgres"] = postgres.ConnectionString("postgres");
    }
}

using System.Data.Common;
using Dapper;

namespace CardioMesh.Storage.Databases;

/// <summary>Lets batches land in the log on PostgreSQL too.</summary>
internal static class Version3
{
    public static Task ApplyAsync(Database database, DbConnection connection) =>
        connection.ExecuteAsync(
            $"""
            -- The landing before the last, so that one statement can both extend a chain and learn where it ended.
            ALTER TABLE landing_chains ADD COLUMN previous_id BIGINT;
            {database.FitForRewriting}
            """);
}

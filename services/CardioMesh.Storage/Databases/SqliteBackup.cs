using CardioMesh.Core;
using Dapper;
using Microsoft.Data.Sqlite;

namespace CardioMesh.Storage.Databases;

public static class SqliteBackup
{
    /// <summary>
    /// Copies a database as of one commit, while a server goes on writing. The copy appears whole or not at all.
    /// </summary>
    public static async Task CopyAsync(string source, string target)
    {
        if (!File.Exists(source) || File.Exists(target))
        {
            throw RefusalException.BadData(
                "BACKUP_FAILED",
                File.Exists(source)
                    ? $"{target} already exists. Choose a new folder."
                    : $"There is no store at {source}. Check --data.");
        }

        Directory.CreateDirectory(Path.GetDirectoryName(target)!);
        var partial = $"{target}.{Guid.NewGuid():N}.partial";
        try
        {
            await using var connection = new SqliteConnection(
                new SqliteConnectionStringBuilder { DataSource = source, Pooling = false }.ToString());
            await connection.ExecuteAsync("VACUUM INTO @partial", new { partial });
            using (var written = File.OpenHandle(partial, access: FileAccess.Write))
            {
                RandomAccess.FlushToDisk(written);
            }

            File.Move(partial, target);
        }
        catch (SqliteException failure)
        {
            throw RefusalException.BadData("BACKUP_FAILED", $"The store could not be copied. {failure.Message}");
        }
        finally
        {
            File.Delete(partial);
        }
    }
}

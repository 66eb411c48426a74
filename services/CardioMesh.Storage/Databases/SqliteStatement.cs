using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace CardioMesh.Storage.Databases;

/// <summary>
/// A statement that runs once for each row of a group. The driver's own command would look every parameter up by name
/// and box it, each time. Values are bound in the order of the statement's question marks.
/// </summary>
internal sealed class SqliteStatement : IDisposable
{
    private readonly sqlite3 database;
    private readonly sqlite3_stmt statement;
    private int bound;

    public SqliteStatement(SqliteConnection connection, string text)
    {
        database = connection.Handle!;
        Check(raw.sqlite3_prepare_v2(database, text, out statement));
    }

    public SqliteStatement Bind(long value) => Check(raw.sqlite3_bind_int64(statement, ++bound, value));

    public SqliteStatement Bind(string value) => Check(raw.sqlite3_bind_text(statement, ++bound, value));

    public SqliteStatement Bind(byte[] value) => Check(raw.sqlite3_bind_blob(statement, ++bound, value));

    public SqliteStatement BindAll(object?[] values)
    {
        foreach (var value in values)
        {
            _ = value switch
            {
                null => Check(raw.sqlite3_bind_null(statement, ++bound)),
                string text => Bind(text),
                byte[] bytes => Bind(bytes),
                double number => Check(raw.sqlite3_bind_double(statement, ++bound, number)),
                _ => Bind(Convert.ToInt64(value, provider: null)),
            };
        }

        return this;
    }

    /// <returns>Whether it changed a row.</returns>
    public bool Execute()
    {
        bound = 0;
        Check(raw.sqlite3_step(statement));
        Check(raw.sqlite3_reset(statement));
        return raw.sqlite3_changes(database) > 0;
    }

    public void Dispose() => statement.Dispose();

    private SqliteStatement Check(int resultCode)
    {
        SqliteException.ThrowExceptionForRC(resultCode, database);
        return this;
    }
}

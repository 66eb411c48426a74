using System.Data.Common;
using Microsoft.Data.Sqlite;

namespace CardioMesh.Storage.Databases;

/// <summary>Runs many <see cref="Statement"/>s in order, and prepares each text among them once.</summary>
internal static class SqliteStatements
{
    public static void Write(SqliteConnection connection, IReadOnlyList<Statement> statements) =>
        RunEach(
            statements,
            statement => new SqliteStatement(connection, statement.Text.Replace('$', '?')),
            (prepared, values, _) => prepared.BindAll(values).Execute());

    public static void Read(
        SqliteConnection connection, IReadOnlyList<Statement> queries, Action<int, DbDataReader> onRow)
    {
        // Outside a transaction, each read would take its own lock and find its cache outdated.
        using var snapshot = connection.BeginTransaction(deferred: true);
        RunEach(queries, Prepare, (command, values, index) =>
        {
            for (var i = 0; i < values.Length; i++)
            {
                command.Parameters[i].Value = values[i] ?? DBNull.Value;
            }

            using var rows = command.ExecuteReader();
            while (rows.Read())
            {
                onRow(index, rows);
            }
        });

        SqliteCommand Prepare(Statement query)
        {
            var command = connection.CreateCommand();
            command.CommandText = query.Text;
            command.Parameters.AddRange(query.Values.Select((_, index) => new SqliteParameter($"${index + 1}", null)));
            return command;
        }
    }

    private static void RunEach<TPrepared>(
        IReadOnlyList<Statement> statements, Func<Statement, TPrepared> prepare, Action<TPrepared, object?[], int> run)
        where TPrepared : class, IDisposable
    {
        var prepared = new Dictionary<string, TPrepared>();
        try
        {
            foreach (var (index, statement) in statements.Index())
            {
                var known = prepared.GetValueOrDefault(statement.Text);
                run(known ?? (prepared[statement.Text] = prepare(statement)), statement.Values, index);
            }
        }
        finally
        {
            prepared.Values.ToList().ForEach(one => one.Dispose());
        }
    }
}

using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Core;
using CardioMesh.Server;
using CardioMesh.Storage.Databases;

namespace CardioMesh.Cli.Administration;

internal sealed class BackupCommand : LeafCommand
{
    private readonly Option<string?> data = new("--data")
    {
        Description = "The server's data folder.",
        HelpName = "DIR",
    };

    private readonly Option<string> target = new("--out")
    {
        Description = "A new folder. To restore, serve it with --data.",
        HelpName = "DIR",
        Required = true,
    };

    public BackupCommand()
        : base(
            "backup",
            "Copy a SQLite store, also while it is served.",
            example: "backup --data trial-data --out monday")
    {
        Add(data);
        Add(target);
        SetAction(parsed => RunAsync(parsed));
    }

    private async Task RunAsync(ParseResult parsed)
    {
        var configured = Settings.Read<ServerSettings>();
        if (configured.Store.Postgres is not null && parsed.GetValue(data) is null)
        {
            throw RefusalException.BadOption("data", "This store is on PostgreSQL. Back it up with pg_dump.");
        }

        var source = configured with { DataFolder = parsed.GetValue(data) ?? configured.DataFolder };
        var copy = configured with { DataFolder = parsed.GetRequiredValue(target) };
        await SqliteBackup.CopyAsync(source.SqlitePath, copy.SqlitePath);
        Terminal.Line($"Wrote {copy.SqlitePath}.");
    }
}

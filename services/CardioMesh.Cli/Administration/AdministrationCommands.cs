using System.CommandLine;

namespace CardioMesh.Cli.Administration;

/// <summary>The commands of whoever runs a server.</summary>
internal sealed class AdministrationCommands : ICommandGroup
{
    public IEnumerable<Command> Commands() =>
    [
        new("keys", "Create, list and revoke API keys.")
        {
            new CreateKeyCommand(),
            new ListKeysCommand(),
            new RevokeKeyCommand(),
        },
        new("subjects", "Enrol, list and erase subjects.")
        {
            new CreateSubjectCommand(), new ListSubjectsCommand(), new EraseSubjectCommand(),
        },
        new AuditCommand(),
        new BackupCommand(),
    ];
}

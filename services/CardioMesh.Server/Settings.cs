using CardioMesh.Core;
using Microsoft.Extensions.Configuration;

namespace CardioMesh.Server;

/// <summary>What the environment variables that start with <c>CARDIOMESH_</c> say.</summary>
public static class Settings
{
    public const string Prefix = "CARDIOMESH_";

    public static Limits Limits => field ??= Read<Limits>(nameof(Limits));

    /// <summary>
    /// The API key or token that commands send. It has no flag, since other users can see a command line. A file that
    /// holds it is read anew each time, so that another program can renew a token there.
    /// </summary>
    public static string? Key =>
        Variable("KEY") ?? (Variable("KEY_FILE") is { } path ? File.ReadAllText(path).Trim() : null);

    /// <param name="section">
    /// The part of the names after the prefix and before <c>__</c>. In one, a stray name is refused.
    /// </param>
    public static T Read<T>(string? section = null)
        where T : new()
    {
        IConfiguration variables = new ConfigurationBuilder().AddEnvironmentVariables(Prefix).Build();
        try
        {
            return (section is null ? variables : variables.GetSection(section))
                .Get<T>(binder => binder.ErrorOnUnknownConfiguration = section is not null) ?? new T();
        }
        catch (InvalidOperationException unreadable)
        {
            throw RefusalException.BadOption("environment", $"A {Prefix} variable is wrong. {unreadable.Message}");
        }
    }

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(Prefix + name)?.Trim() is [_, ..] value ? value : null;
}

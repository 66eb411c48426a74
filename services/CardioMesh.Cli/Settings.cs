using CardioMesh.Core;
using Microsoft.Extensions.Configuration;

namespace CardioMesh.Cli;

/// <summary>What the environment variables that start with <c>CARDIOMESH_</c> say.</summary>
internal static class Settings
{
    public const string Prefix = "CARDIOMESH_";

    public static Limits Limits => field ??= ReadLimits();

    private static Limits ReadLimits()
    {
        var section = new ConfigurationBuilder().AddEnvironmentVariables(Prefix).Build().GetSection(nameof(Limits));
        try
        {
            return section.Get<Limits>(binder => binder.ErrorOnUnknownConfiguration = true) ?? Limits.Default;
        }
        catch (InvalidOperationException unreadable)
        {
            throw RefusalException.BadOption(
                nameof(Limits), $"A {Prefix}Limits__ variable is wrong. {unreadable.Message}");
        }
    }
}

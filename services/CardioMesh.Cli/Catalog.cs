using System.CommandLine;
using CardioMesh.Cli.Analyses;

namespace CardioMesh.Cli;

/// <summary>Everything that the executable offers.</summary>
internal static class Catalog
{
    private static readonly ICommandGroup[] Groups =
    [
        .. typeof(Catalog).Assembly.GetTypes()
            .Where(type => type is { IsAbstract: false } && type.IsAssignableTo(typeof(ICommandGroup)))
            .Select(type => (ICommandGroup)Activator.CreateInstance(type)!),
    ];

    public static IReadOnlyList<IAnalysisFeature> Analyses { get; } = [.. Groups.OfType<IAnalysisFeature>()];

    public static IEnumerable<Command> Commands() => Groups.SelectMany(group => group.Commands());
}

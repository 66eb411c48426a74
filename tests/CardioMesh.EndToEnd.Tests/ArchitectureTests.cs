using System.Xml.Linq;

namespace CardioMesh.EndToEnd.Tests;

/// <summary>Dependencies point towards Core and Contracts.</summary>
public class ArchitectureTests
{
    private static readonly string[] ServerProjects =
        ["Storage", "Subjects", "Gateway", "Access", "Hosting", "Console", "Server", "Cli"];

    private static readonly string[] Combining = ["Analyses", "Transfer"];

    public static TheoryData<string> Libraries => [.. Projects().Except(ServerProjects).Except(Combining)];

    [Theory, MemberData(nameof(Libraries))]
    public void An_analysis_or_library_knows_only_core_and_contracts_and_no_server_technology(string project)
    {
        Assert.Empty(ProjectsUsedBy(project).Except(["Core", "Contracts"]));
        Assert.Empty(References(project, "FrameworkReference"));
        Assert.All(
            References(project, "PackageReference"),
            package => Assert.DoesNotMatch("Orleans|Sqlite|Npgsql|Redis|AspNetCore", package));
    }

    [Theory, InlineData("Analyses"), InlineData("Transfer")]
    public void What_combines_the_libraries_knows_nothing_of_a_server(string project)
    {
        Assert.Empty(ProjectsUsedBy(project).Intersect(ServerProjects));
        Assert.Empty(References(project, "FrameworkReference").Concat(References(project, "PackageReference")));
    }

    [Fact]
    public void Only_the_executable_knows_the_command_line() =>
        Assert.All(Projects().Except(["Cli"]), project =>
        {
            Assert.DoesNotContain("Cli", ProjectsUsedBy(project));
            Assert.DoesNotContain("System.CommandLine", References(project, "PackageReference"));
        });

    [Fact]
    public void The_packages_that_sites_install_bring_nothing_else()
    {
        Assert.Empty(ProjectsUsedBy("Contracts"));
        Assert.Equal(["Contracts"], ProjectsUsedBy("Client"));
    }

    [Theory, InlineData("Storage"), InlineData("Subjects"), InlineData("Gateway"), InlineData("Hosting")]
    public void The_mesh_reaches_analyses_through_grpc_alone(string project) =>
        Assert.Empty(ProjectsUsedBy(project).Except(["Core", "Contracts", "Storage", "Subjects", "Access"]));

    private static IEnumerable<string> Projects() =>
        Directory.GetDirectories(Repository.PathOf("services")).Select(folder => folder.Split('.')[^1]);

    private static IEnumerable<string> ProjectsUsedBy(string project) =>
        References(project, "ProjectReference").Select(path => path.Split('.')[^2]);

    private static IEnumerable<string> References(string project, string kind) =>
        XDocument.Load(Repository.PathOf($"services/CardioMesh.{project}/CardioMesh.{project}.csproj"))
            .Descendants(kind)
            .Select(reference => (string)reference.Attribute("Include"));
}

namespace CardioMesh.Formats.Tests;

public class RealPathTests
{
    /// <summary>The first is a folder on Windows or macOS, and the second one that only Linux can have.</summary>
    [Theory, InlineData("Test.csv other.csv", "Test.csv"), InlineData("Test.csv TEST.CSV", "TEST.CSV")]
    public void A_name_in_other_letters_opens_the_listed_file_unless_it_has_its_own(string entries, string opened) =>
        Assert.Equal(opened, RealPath.AsListed("TEST.CSV", entries.Split(' ')));

    [Fact]
    public void A_loop_of_links_ends()
    {
        using var folder = new TemporaryFolder();
        File.CreateSymbolicLink(folder.PathOf("a"), "a");

        Assert.Equal(folder.PathOf("a"), RealPath.Of(folder.PathOf("a")));
    }
}

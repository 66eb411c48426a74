using Xunit;

namespace CardioMesh.Testing;

/// <summary>Public recordings, which are kept outside the repository and read in place.</summary>
public static class RealData
{
    /// <summary>The variable <c>CARDIOMESH_TEST_DATA</c>, or else <c>shared/data</c> beside the checkout.</summary>
    public static string Folder { get; } =
        Environment.GetEnvironmentVariable("CARDIOMESH_TEST_DATA") ?? Repository.PathOf("../shared/data");

    /// <summary>The path of a file or folder. Skips the calling test where it is absent.</summary>
    public static string PathOf(string relativePath)
    {
        var path = Path.GetFullPath(relativePath, Folder);
        Assert.SkipUnless(Path.Exists(path), $"The real recording {relativePath} is not in {Folder}.");
        return path;
    }
}

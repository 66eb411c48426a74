namespace CardioMesh.Formats.Tests;

public sealed class AtomicFileTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    [Fact]
    public void A_failed_write_leaves_the_old_file_and_nothing_else()
    {
        var path = folder.Write("out.csv", "old");

        Assert.Throws<TimeoutException>(() => AtomicFile.Write(path, stream =>
        {
            stream.Write("new"u8);
            throw new TimeoutException();
        }));

        Assert.Equal("old", File.ReadAllText(path));
        Assert.Equal([path], Directory.GetFiles(folder.Root));
    }

    [Fact]
    public async Task The_file_appears_only_when_it_is_whole()
    {
        var path = folder.PathOf("new/out.csv");

        await AtomicFile.WriteAsync(path, async stream =>
        {
            await stream.WriteAsync("whole"u8.ToArray());
            Assert.False(File.Exists(path));
        });

        Assert.Equal("whole", File.ReadAllText(path));
    }

    [Fact]
    public void A_writer_may_close_the_stream()
    {
        AtomicFile.Write(folder.PathOf("out.bin"), stream =>
        {
            using var writer = new BinaryWriter(stream);
            writer.Write((byte)7);
        });

        Assert.Equal([7], File.ReadAllBytes(folder.PathOf("out.bin")));
    }

    [Fact]
    public void A_folder_is_not_overwritten() =>
        Assert.Contains(
            "is a folder", Assert.Throws<IOException>(() => AtomicFile.WriteText(folder.Root, "text")).Message);

    public void Dispose() => folder.Dispose();
}

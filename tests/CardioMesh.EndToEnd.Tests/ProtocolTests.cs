namespace CardioMesh.EndToEnd.Tests;

public class ProtocolTests
{
    private const int HeaderBytes = 44;

    [Theory]
    [InlineData("treadmill", 240, 720, 1200)]
    [InlineData("tilt", 300, 450, 650, 800, 960)]
    [InlineData("prbs --warm-up 0 --periods 1", 30, 120, 240, 270, 300, 330, 390, 450)]
    public async Task The_audio_marks_the_start_and_counts_down_to_each_change(string protocol, params int[] changes)
    {
        using var folder = new TemporaryFolder();
        var path = folder.PathOf("cues.wav");

        (await CommandLine.RunAsync(["protocol", .. protocol.Split(' '), "--audio", path])).Succeeded();

        var bytes = File.ReadAllBytes(path);
        var bytesPerSecond = BitConverter.ToInt32(bytes, 28);
        var secondsWithSound = bytes[HeaderBytes..].Chunk(bytesPerSecond).Index()
            .Where(second => second.Item.Any(sample => sample != 0))
            .Select(second => second.Index);
        Assert.Equal([0, .. changes.SelectMany(change => Enumerable.Range(change - 3, 4))], secondsWithSound);
    }
}

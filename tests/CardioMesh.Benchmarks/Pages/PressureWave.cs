using CardioMesh.Client;
using CardioMesh.V1;

namespace CardioMesh.Benchmarks.Pages;

/// <summary>A simulated pressure wave at 100 Hz, in a batch for each second.</summary>
internal static class PressureWave
{
    private const int Rate = 100;

    /// <returns>The name of the closed recording.</returns>
    public static async Task<string> StreamAsync(CardioMeshClient client, int seconds)
    {
        var study = await client.EnsureStudyAsync("waves", new());
        var subject = await client.EnsureSubjectAsync(study.Name, $"p{seconds}", new());
        var recording = await client.EnsureRecordingAsync(subject.Name, "wear", new());
        await using var session = client.OpenSession();
        var writer = await session.ReplayAsync(recording.Name, "cuff");
        for (var second = 0; second < seconds; second++)
        {
            var values = Enumerable.Range(second * Rate, Rate)
                .Select(i => 95 + 25 * Math.Sin(i / 14.0) + 8 * Math.Sin(i / 9e3));
            var signal =
                new Signal { Name = "bp", Regular = new() { Start = second, Rate = Rate }, Values = { values } };
            await writer.WriteAsync(new Batch { Channels = { signal } });
        }

        await writer.FlushAsync();
        await client.CloseAndWaitAsync(recording.Name);
        return recording.Name;
    }
}

using CardioMesh.Client;
using CardioMesh.EndToEnd.Tests.Mesh;
using CardioMesh.V1;

namespace CardioMesh.EndToEnd.Tests.Cluster;

/// <summary>One site's simulated subjects, streamed through the client library a stretch at a time.</summary>
public sealed class SiteLoad(CardioMeshClient client, int batchesPerSubject) : IAsyncDisposable
{
    private const double Seconds = 1080;

    private readonly IngestSession session = client.OpenSession();
    private readonly List<SourceWriter> writers = [];
    private Correction[] corrections = [];
    private int sent;

    public static Exclusion Cough => new() { From = 300, To = 305 };

    public IEnumerable<string> Recordings => writers.Select(writer => writer.Recording);

    /// <summary>What the subject's batch must hold. No two are alike, so a swap or a double would show.</summary>
    public Batch BatchOf(int subject, int index)
    {
        var time = Seconds * index / batchesPerSubject;
        var vo2 = SimulatedSteps.Vo2(time) + 20 * Math.Sin(index * 1.7 + subject);
        return new()
        {
            Source = "cart",
            Sequence = index + 1,
            Channels = { new Signal { Name = "vo2", Times = { time }, Values = { vo2 } } },
        };
    }

    public async Task EnrolAsync(string study, string site, int subjects)
    {
        for (var n = 0; n < subjects; n++)
        {
            var subject = await client.EnsureSubjectAsync(study, $"{site}-{n}");
            writers.Add(
                await session.ResumeAsync((await client.EnsureRecordingAsync(subject.Name, "visit")).Name, "cart"));
        }
    }

    /// <summary>Returns once that share of every recording is acknowledged.</summary>
    public async Task SendUpToAsync(double share)
    {
        for (; sent < Math.Round(share * batchesPerSubject); sent++)
        {
            foreach (var (subject, writer) in writers.Index())
            {
                await writer.WriteAsync(BatchOf(subject, sent));
            }
        }

        await Task.WhenAll(writers.Select(writer => writer.FlushAsync()));
    }

    /// <summary>
    /// Each even round sets a wrong clock offset and the next undoes it, but for round 6, which excludes a cough.
    /// </summary>
    public async Task CorrectAsync(int round)
    {
        var setting = round == 6
            ? new Setting { Excluded = Cough }
            : new Setting { ClockOffset = new() { Source = "cart", Seconds = round + 1 } };
        corrections = await Task.WhenAll(Recordings.Select(async (recording, subject) => round % 2 == 1
            ? await client.Corrections.UndoCorrectionAsync(new() { Name = corrections[subject].Name })
            : await client.Corrections.CreateCorrectionAsync(
                new() { Parent = recording, Correction = new() { After = setting }, RequestId = Api.NewId() })));
    }

    public Task<IReadOnlyList<Result>[]> CloseAsync() =>
        Task.WhenAll(Recordings.Select(recording => client.CloseAndWaitAsync(recording)));

    public ValueTask DisposeAsync() => session.DisposeAsync();
}

using CardioMesh.Client;
using CardioMesh.V1;

namespace CardioMesh.Server.Demo;

/// <summary>Two simulated subjects who keep exercising in real time, so that the console has live traces.</summary>
public sealed class LiveVisits(CardioMeshClient client)
{
    public const string RecordingId = "now";

    private const int HeadStartSeconds = 600;
    private const double Mass = 74;
    private const double Age = 30;

    private static readonly (string Name, double Cadence)[] Paces =
        [("standing", 0), ("walking", 105), ("brisk", 135), ("slow", 75)];

    /// <summary>Ends only when it is cancelled, or when both have been stopped.</summary>
    public Task RunAsync(CancellationToken cancellationToken) => Task.WhenAll(
        StreamAsync("walker", site: 0, new() { Prediction = new() }, Walk(new Random(1)), cancellationToken),
        StreamAsync("climber", site: 1, new() { Stairs = new() }, Climb(new Random(2)), cancellationToken));

    /// <summary>Two minutes at each pace, in a smart shirt and a mask.</summary>
    private static IEnumerable<Batch> Walk(Random random)
    {
        var (heart, uptake) = (0.0, 0.0);
        for (var time = 0; ; time++)
        {
            var (pace, cadence) = Paces[time / 120 % Paces.Length];
            var effort = Math.Pow(cadence / 135, 1.3);
            (heart, uptake) = (heart + (effort - heart) / 25, uptake + (effort - uptake) / 35);
            yield return new Batch
            {
                Channels =
                {
                    time % 3 == 0 ? [Sample("vo2", time, Mass * (4.5 + 15 * uptake), 0.15, random)] : [],
                    Sample("hr", time, 68 + 38 * heart, 0.02, random),
                    Sample("ve", time, Mass * (0.15 + 0.3 * uptake), 0.06, random),
                    Sample("bf", time, 18 + 10 * heart, 0.08, random),
                    Sample("acc", time, 0.02 + 0.55 * effort, 0.06, random),
                    Sample("cadence", time, cadence, 0.02, random),
                },
                Markers = { time % 120 == 0 ? [new Marker { Time = time, Label = pace }] : [] },
            };
        }
    }

    /// <summary>Up and down stairs, turning just past 80% and 60% of the maximum heart rate at that age.</summary>
    private static IEnumerable<Batch> Climb(Random random)
    {
        var (rate, isClimbing) = (80.0, true);
        for (var time = 0; ; time++)
        {
            isClimbing = isClimbing ? rate < 152 : rate < 108;
            rate += ((isClimbing ? 168 : 96) - rate) / 40;
            yield return new Batch { Channels = { Sample("hr", time, rate, 0.012, random) } };
        }
    }

    private static Signal Sample(string name, int time, double level, double noise, Random random) =>
        new() { Name = name, Times = { time }, Values = { level * (1 + noise * (2 * random.NextDouble() - 1)) } };

    private async Task StreamAsync(
        string id, int site, Analysis analysis, IEnumerable<Batch> seconds, CancellationToken cancellationToken)
    {
        var person = new Subject { Site = SimulatedStudy.Sites[site], Attributes = new() { Mass = Mass, Age = Age } };
        var subject = await client.EnsureSubjectAsync($"studies/{SimulatedStudy.Id}", id, person, cancellationToken);
        var plan = new Plan { Rules = { new Rule { Id = "live", Trigger = Trigger.Live, Analysis = analysis } } };
        var recording = await client.EnsureRecordingAsync(
            subject.Name, RecordingId, new() { Plan = plan }, cancellationToken);

        await using var session = client.OpenSession();
        var writer = await session.ReplayAsync(recording.Name, "simulator", cancellationToken);
        using var pace = new PeriodicTimer(TimeSpan.FromSeconds(1));
        foreach (var (second, batch) in seconds.Index())
        {
            await writer.WriteAsync(batch, cancellationToken);
            if (second >= HeadStartSeconds)
            {
                await pace.WaitForNextTickAsync(cancellationToken);
            }
        }
    }
}

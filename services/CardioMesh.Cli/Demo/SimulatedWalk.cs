using CardioMesh.Client;
using CardioMesh.V1;

namespace CardioMesh.Cli.Demo;

/// <summary>
/// A simulated subject who keeps walking and climbing stairs in real time, so the console has a live trace.
/// </summary>
internal sealed class SimulatedWalk(CardioMeshClient client)
{
    private const double Mass = 68;
    private const int HeadStartSeconds = 600;
    private const int SecondsPerBreath = 3;

    private static readonly Activity[] Round =
    [
        new("standing", Seconds: 60, Vo2PerKg: 4.5, Cadence: 0, Acceleration: 0.02),
        new("walking", Seconds: 120, Vo2PerKg: 13, Cadence: 108, Acceleration: 0.25),
        new("upstairs", Seconds: 90, Vo2PerKg: 29, Cadence: 96, Acceleration: 0.3),
        new("downstairs", Seconds: 90, Vo2PerKg: 12, Cadence: 110, Acceleration: 0.34),
    ];

    private readonly Random random = new(7);
    private double vo2PerKg = Round[0].Vo2PerKg;

    /// <summary>Ends only when it is cancelled.</summary>
    public async Task RunAsync(CancellationToken cancellationToken)
    {
        var walker =
            new Subject { Site = SimulatedStudy.Sites[0], Attributes = new() { Mass = Mass, Age = 30, Sex = "male" } };
        var subject = await client.EnsureSubjectAsync(
            $"studies/{SimulatedStudy.Id}", "walker", walker, cancellationToken);
        var recording = await client.EnsureRecordingAsync(
            subject.Name, "walk", new(), cancellationToken);

        await using var session = client.OpenSession();
        var writer = await session.ReplayAsync(recording.Name, "simulator", cancellationToken);
        using var pace = new PeriodicTimer(TimeSpan.FromSeconds(1));
        foreach (var (second, batch) in Seconds().Index())
        {
            await writer.WriteAsync(batch, cancellationToken);
            if (second >= HeadStartSeconds)
            {
                await pace.WaitForNextTickAsync(cancellationToken);
            }
        }
    }

    private IEnumerable<Batch> Seconds()
    {
        var time = 0;
        foreach (var activity in Enumerable.InfiniteSequence(0, 1).Select(turn => Round[turn % Round.Length]))
        {
            for (var second = 0; second < activity.Seconds; second++, time++)
            {
                vo2PerKg += (activity.Vo2PerKg - vo2PerKg) / 30;
                yield return new Batch
                {
                    Channels = { Measure(activity, time) },
                    Markers = { second == 0 ? [new Marker { Time = time, Label = activity.Name }] : [] },
                };
            }
        }
    }

    private IEnumerable<Signal> Measure(Activity activity, int time)
    {
        if (time % SecondsPerBreath == 0)
        {
            yield return Sample("vo2", Mass * vo2PerKg, 0.12);
        }

        yield return Sample("hr", 60 + 3.4 * vo2PerKg, 0.015);
        yield return Sample("ve", 4 + 1.5 * vo2PerKg, 0.06);
        yield return Sample("bf", 13 + 0.6 * vo2PerKg, 0.06);
        yield return Sample("acc", activity.Acceleration, 0.1);
        yield return Sample("cadence", activity.Cadence, 0.03);

        Signal Sample(string name, double level, double noise) =>
            new() { Name = name, Times = { time }, Values = { level * (1 + noise * (2 * random.NextDouble() - 1)) } };
    }

    private sealed record Activity(string Name, int Seconds, double Vo2PerKg, double Cadence, double Acceleration);
}

using CardioMesh.Core.Signals;
using CardioMesh.EndToEnd.Tests.Mesh;
using CardioMesh.V1;

namespace CardioMesh.EndToEnd.Tests.Prediction;

/// <summary>Simulated ten-minute walks, and their way into a server.</summary>
internal static class SimulatedWalks
{
    private const int Seconds = 600;

    public static SignalSet Of(int subject)
    {
        double[] acc = [.. Enumerable.Range(0, Seconds).Select(time => 0.1 + 0.1 * ((time / 60 * 3 + subject) % 5))];
        var effort = new FirstOrder(Gain: 1, Tau: 30).Simulate(acc, step: 1, acc[0]);
        return new SignalSet
        {
            Subject = new() { Mass = 70 + subject },
            Channels =
            {
                Each("acc", acc),
                Each("hr", effort.Select(level => 65 + subject + 70 * level)),
                Each("vo2_kg", effort.Select(level => 4 + 30 * level)),
            },
        };
    }

    /// <summary>In batches of 20 s.</summary>
    public static List<Batch> Batches(this SignalSet signals) =>
    [
        .. Enumerable.Range(0, Seconds / 20).Select(index => new Batch
        {
            Source = "shirt",
            Sequence = index + 1,
            Channels =
            {
                signals.Channels.Select(whole => Each(whole.Name, whole.Values.Skip(20 * index).Take(20), 20 * index)),
            },
        }),
    ];

    public static async Task<string> NewRecordingAsync(
        this Api api, string study, SubjectAttributes attributes, params Rule[] rules)
    {
        var subject = await api.Subjects.CreateSubjectAsync(
            new() { Parent = study, SubjectId = Api.NewId(), Subject = new() { Attributes = attributes } }, Api.Call);
        var recording = new Recording { Plan = new() { Rules = { rules } } };
        return (await api.Recordings.CreateRecordingAsync(
            new() { Parent = subject.Name, RecordingId = "walk", Recording = recording }, Api.Call)).Name;
    }

    public static async Task<string> NewCohortAsync(this Api api, int subjects)
    {
        var study = await api.NewStudyAsync();
        foreach (var signals in Enumerable.Range(0, subjects).Select(Of))
        {
            var recording = await api.NewRecordingAsync(study, signals.Subject);
            await api.SendAsync(recording, signals.Batches());
            await api.CloseAsync(recording);
        }

        return study;
    }

    public static Rule Rule(string id, Trigger trigger, string model = "") =>
        new() { Id = id, Trigger = trigger, Analysis = new() { Prediction = new() { Model = model } } };

    /// <summary>Every channel of a batch prediction is, to the last bit, what the live rule stored.</summary>
    public static async Task AssertLiveEqualsBatchAsync(this Api api, string recording)
    {
        var results = await api.CurrentResultsAsync(recording);
        Assert.All(results, result => Assert.Null(result.Failure));
        var batch = results.Single(result => result.Prediction is not null).Prediction;
        var live = (await api.StoredBatchesAsync(recording))
            .Where(each => each.Source == "live:live")
            .SelectMany(each => each.Channels)
            .ToList();
        Assert.Equal(Seconds, batch.Duration);
        Assert.All(
            batch.Channels,
            whole => Assert.Equal(Samples(whole), live.Where(part => part.Name == whole.Name).SelectMany(Samples)));
    }

    private static IEnumerable<(double, double)> Samples(Signal signal) =>
        signal.Values.Select((value, i) => (signal.TimeAt(i), value));

    private static Signal Each(string name, IEnumerable<double> values, double start = 0) =>
        new() { Name = name, Regular = new() { Start = start, Rate = 1 }, Values = { values } };
}

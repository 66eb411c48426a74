using CardioMesh.EndToEnd.Tests.Mesh;
using CardioMesh.V1;

namespace CardioMesh.EndToEnd.Tests.Corrections;

/// <summary>
/// A simulated visit with four devices, and one of the ways in which it can reach a server: in any order, under the
/// wrong subject, and with mistakes that are made and mended on the way.
/// </summary>
internal sealed class MessyVisit(Api api, int seed)
{
    private const int Seconds = 1080, SwapTime = 540, ShirtError = 40;

    public static readonly Rule[] Plan =
    [
        new(SimulatedSteps.Rule(Trigger.StepFinished)) { Id = "steps" },
        new(SimulatedSteps.Rule(Trigger.RecordingClosed)) { Id = "whole" },
        new() { Id = "periods", Trigger = Trigger.PeriodFinished, Analysis = new() { Mng = Periods } },
        new() { Id = "cues", Trigger = Trigger.Live, Analysis = new() { Stairs = new() } },
        new() { Id = "vo2", Trigger = Trigger.Live, Analysis = new() { Prediction = new() } },
        new() { Id = "vo2-whole", Analysis = new() { Prediction = new() } },
    ];

    private readonly Random random = new(seed);
    private readonly SubjectAttributes attributes = new() { Mass = 60 + (seed % 30), Age = 25 + (seed % 40) };
    private readonly List<string> history = [];
    private readonly Queue<(string What, Func<Task> Do)> steps = [];
    private string study, recording;

    private static MngOptions Periods => new() { Input = "power", Period = 301, Starts = { 100 } };

    public string History => $"Seed {seed}: {string.Join("; ", history)}";

    public int StepsLeft => steps.Count;

    private Setting[] Corrections =>
    [
        new() { ClockOffset = new() { Source = "shirt", Seconds = -ShirtError } },
        new() { Excluded = new() { From = seed * 37 % 1000, To = (seed * 37 % 1000) + 9 } },
        new() { Options = new() { Rule = "whole", Analysis = new() { Kinetics = new() { Onsets = { 181, 779 } } } } },
    ];

    public async Task PrepareAsync()
    {
        study = await api.NewStudyAsync(Plan);
        recording = await api.NewRecordingAsync(study);
        await api.SetAttributesAsync(recording, new() { Mass = 99 });
        var owner = await api.Subjects.CreateSubjectAsync(new() { Parent = study, SubjectId = "owner" }, Api.Call);

        // A chain keeps its order, and the chains are shuffled into each other.
        List<(string, Func<Task>)[]> chains =
        [
            .. Pieces().Select(piece => new[] { Send(piece.Source, piece.Channels) }),
            .. Corrections.Select(setting => new[] { Correct(setting) }),
            [Correct(new() { SubjectId = "owner" })],
            [("attributes", () => api.SetAttributesAsync(owner.Name, attributes))],
            [Send("stray", Samples.EachSecond("hr", 300, 400, _ => 180)), Correct(Retract("stray"))],
            Detour(new() { Excluded = new() { From = random.Next(900), To = 950.5 } }),
            Detour(new() { ClockOffset = new() { Source = "cart", Seconds = random.Next(-60, 60) + 0.5 } }),
            Detour(Retract("")),
            [("own rule", SetOwnRuleAsync), ("no own rule", RemoveOwnRuleAsync)],
            [("close and reopen", CloseAndReopenAsync)],
            .. Enumerable.Range(0, 4).Select(_ => new (string, Func<Task>)[] { ("settle", SettleAsync) }),
        ];
        int[] turns = [.. chains.SelectMany((chain, index) => chain.Select(_ => index))];
        random.Shuffle(turns);
        var queues = chains.ConvertAll(chain => new Queue<(string, Func<Task>)>(chain));
        Array.ForEach(turns, turn => steps.Enqueue(queues[turn].Dequeue()));
    }

    public async Task AdvanceAsync(int count)
    {
        for (; count > 0 && steps.TryDequeue(out var step); count--)
        {
            history.Add(step.What);
            await step.Do();
            await Task.Delay(random.Next(100), Api.Call.CancellationToken);
        }
    }

    /// <returns>
    /// This recording, and a new one that has had its final state from the start, with each sample in order.
    /// </returns>
    public async Task<(string Messy, string Fresh)> PairAsync()
    {
        var fresh = await api.NewRecordingAsync(study);
        await api.SetAttributesAsync(fresh, attributes);
        foreach (var setting in Corrections)
        {
            await api.CorrectAsync(fresh, setting);
        }

        foreach (var (source, whole, from, to) in Devices)
        {
            await api.AppendAsync(fresh, source, whole.Select(signal => signal.Between(from, to, ErrorOf(source))));
        }

        return (recording, fresh);
    }

    private static (string Source, Signal[] Whole, int From, int To)[] Devices =>
    [
        ("cart", [SimulatedSteps.Breaths()], 0, Seconds),
        ("bike", [Samples.EachSecond("power", 0, Seconds, Power)], 0, Seconds),
        ("shirt", Worn, 0, SwapTime),
        ("watch", Worn, SwapTime, Seconds),
    ];

    private static Signal[] Worn =>
    [
        Samples.EachSecond("hr", 0, Seconds, time => SimulatedSteps.Vo2(time) / 12),
        Samples.EachSecond("acc", 0, Seconds, time => SimulatedSteps.Vo2(time + 20) / 5000),
    ];

    private static double Power(double time) => time % 301 is > 30 and < 100 ? 150 : 20;

    private static int ErrorOf(string source) => source == "shirt" ? ShirtError : 0;

    private static Setting Retract(string source) => new() { Retraction = new() { Source = source, Retracted = true } };

    private IEnumerable<(string Source, Signal[] Channels)> Pieces() =>
        from device in Devices
        let cuts = Enumerable.Range(0, 4).Select(_ => 2 * random.Next((device.From / 2) + 1, device.To / 2))
            .Append(device.From).Append(device.To).Distinct().Order().ToList()
        from span in cuts.Zip(cuts.Skip(1))
        let error = ErrorOf(device.Source)
        select (device.Source, device.Whole.Select(one => one.Between(span.First, span.Second, error)).ToArray());

    private (string, Func<Task>) Send(string source, params Signal[] channels) =>
        (
            $"{source} {channels[0].Times[0]}-{channels[0].Times[^1]}",
            () => api.AppendAsync(recording, source, channels));

    private (string, Func<Task>) Correct(Setting setting) =>
        ($"{setting}", async () => recording = (await api.CorrectAsync(recording, setting)).Recording);

    private (string, Func<Task>)[] Detour(Setting setting)
    {
        Correction made = null;
        return
        [
            ($"{setting}", async () => made = await api.CorrectAsync(recording, setting)),
            ($"undo {setting.ValueCase}", () => api.UndoAsync(new() { Name = NameNow() })),
        ];

        // A correction goes along with its recording to another subject.
        string NameNow() => $"{Api.SubjectOf(recording)}/corrections/{made.Name.Split('/')[^1]}";
    }

    private async Task SetOwnRuleAsync()
    {
        var own = new Rule(Plan[3]) { Analysis = new() { Stairs = new() { MaxHr = 150 } } };
        await api.Recordings.SetRecordingRuleAsync(new() { Name = recording, Rule = own }, Api.Call);
    }

    private async Task RemoveOwnRuleAsync() =>
        await api.Recordings.RemoveRecordingRuleAsync(new() { Name = recording, RuleId = "cues" }, Api.Call);

    private async Task CloseAndReopenAsync()
    {
        await api.CloseAsync(recording);
        await (random.Next(2) == 0 ? SettleAsync() : Task.CompletedTask);
        await api.CorrectAsync(recording, new() { Open = true });
    }

    private async Task SettleAsync() => await api.SettledResultsAsync(recording);
}

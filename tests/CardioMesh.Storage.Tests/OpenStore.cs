using CardioMesh.Core;
using CardioMesh.Storage.Chunks;
using CardioMesh.Storage.Databases;
using CardioMesh.Storage.Schedules;
using CardioMesh.V1;
using Microsoft.Extensions.DependencyInjection;

namespace CardioMesh.Storage.Tests;

/// <summary>One server's view of a database.</summary>
public sealed class OpenStore : IAsyncDisposable
{
    private readonly ServiceProvider services;

    private OpenStore(Database database)
    {
        Database = new FailingDatabase(database);
        services = new ServiceCollection()
            .AddSingleton<TimeProvider>(Clock)
            .AddStorage(() => Database)
            .BuildServiceProvider();
    }

    public FailingDatabase Database { get; }

    public MovableClock Clock { get; } = new();

    public RecordingStore Recordings => Get<RecordingStore>();

    public DueAnalysisStore Due => Get<DueAnalysisStore>();

    public static async Task<OpenStore> OpenAsync(Database database)
    {
        var store = new OpenStore(database);
        await store.Get<Sql>().MigrateAsync();
        return store;
    }

    /// <summary>The change that adds a source's next batch, holding one value.</summary>
    public static RecordingChange NextBatch(StoredRecording stored, double value, params Occasion[] due)
    {
        var sequence = (stored.Recording.Sources.FirstOrDefault()?.LastSequence ?? 0) + 1;
        var after = new Recording
        {
            Name = stored.Recording.Name,
            Sources = { new Source { Id = "cart", LastSequence = sequence } },
        };
        var signal = new Signal { Name = "vo2", Times = { sequence }, Values = { value } };
        var schedule = due is [] ? Schedule.Unchanged : new(due, [], []);
        return new(stored, after, schedule, new Batch { Source = "cart", Sequence = sequence, Channels = { signal } });
    }

    public static Occasion Occasion(string rule, Trigger trigger = Trigger.RecordingClosed) =>
        new(new Result { Rule = new Rule { Id = rule, Trigger = trigger } });

    public T Get<T>() => services.GetRequiredService<T>();

    public async Task<ResourceName> NewRecordingAsync(string subject = "p1", string site = "north")
    {
        var name = ResourceName.ParseRecording($"studies/trial/subjects/{subject}/recordings/visit");
        await Get<StudyStore>().CreateAsync(new Study { Name = $"{name.Study}" }, "same-request", "local");
        await Get<SubjectStore>().CreateAsync(new Subject { Name = $"{name.Subject}", Site = site }, "");
        await Recordings.CreateAsync(new Recording { Name = $"{name}" }, "");
        return name;
    }

    /// <returns>The new revision, or null if the change lost.</returns>
    public async Task<StoredRecording> CommitAsync(RecordingChange change) =>
        await Recordings.TryCommitAsync(change)
            ? change.Before with { Revision = change.Before.Revision + 1, Recording = change.After }
            : null;

    public async Task<StoredRecording> AppendAsync(ResourceName name, double value, params Occasion[] due) =>
        await CommitAsync(NextBatch(await Recordings.GetAsync(name), value, due));

    /// <summary>Commits a change that does nothing but this to the recording's analyses.</summary>
    public async Task ScheduleAsync(ResourceName name, Schedule schedule) =>
        await CommitAsync(
            NextBatch(await Recordings.GetAsync(name), 0) with { Schedule = schedule });

    /// <summary>What the batches hold, also any beyond the recording's cursor.</summary>
    public async Task<List<double>> ValuesAsync(ResourceName name)
    {
        var stored = await Recordings.GetAsync(name);
        var (_, last) = await Get<LooseBatches>().RangeAsync(stored.Id, "cart");
        last = Math.Max(last, stored.Recording.FindSource("cart")?.LastSequence ?? 0);
        return await Recordings.ReadBatchesAsync(stored, "cart", 1, last)
            .Select(batch => batch.Channels[0].Values[0])
            .ToListAsync();
    }

    public ValueTask DisposeAsync() => services.DisposeAsync();

    public sealed class MovableClock : TimeProvider
    {
        public TimeSpan Ahead { get; set; }

        public override DateTimeOffset GetUtcNow() => DateTimeOffset.UnixEpoch.AddYears(50) + Ahead;

        public override long GetTimestamp() => base.GetTimestamp() + (long)(Ahead.TotalSeconds * TimestampFrequency);
    }
}

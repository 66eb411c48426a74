using CardioMesh.Core;
using CardioMesh.Storage.Databases;
using CardioMesh.Storage.Schedules;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Storage.Tests;

public abstract partial class StoreContract
{
    [Fact]
    public async Task An_occasion_yields_one_result_however_often_it_fires_or_is_settled()
    {
        await using var other = await OpenStore.OpenAsync(Connect());
        var name = await Store.NewRecordingAsync();
        await Store.AppendAsync(name, 1, OpenStore.Occasion("fit"));
        await Store.AppendAsync(name, 2, OpenStore.Occasion("fit"));
        var due = await Store.Due.NextAsync(name);

        var settled = await Task.WhenAll(
            Store.Due.TrySettleAsync(due, new Result()), other.Due.TrySettleAsync(due, new Result()));
        await Store.AppendAsync(name, 3, OpenStore.Occasion("fit"));

        Assert.Single(settled, won => won);
        Assert.Null(await Store.Due.NextAsync(name));
        Assert.Equal([$"{name}/results/1"], await ResultNamesAsync(name.Study, site: null));
    }

    [Fact]
    public async Task An_analysis_waits_for_the_live_rule_whose_output_it_may_read()
    {
        var name = await Store.NewRecordingAsync();
        await Store.AppendAsync(name, 1, OpenStore.Occasion("fit"), OpenStore.Occasion("beats", Trigger.Live));
        var live = (await Store.Get<LiveWorkStore>().NextAsync(name)).Due;
        Assert.Equal("beats", live.Order.Rule.Id);

        await Store.Due.PostponeAsync(live, TimeSpan.FromSeconds(2));
        Assert.Empty(await Store.Due.BacklogsAsync(10));

        Store.Clock.Ahead = TimeSpan.FromSeconds(2);
        await Store.ScheduleAsync(name, new(null, [], Woken: ["beats"]));
        await Store.Due.RestAsync(live);
        Assert.Equal([new(name, "north", IsLive: true)], await Store.Due.BacklogsAsync(10));

        await Store.Due.RestAsync((await Store.Get<LiveWorkStore>().NextAsync(name)).Due);
        Assert.Equal("fit", (await Store.Due.NextAsync(name)).Order.Rule.Id);
    }

    [Fact]
    public async Task A_burst_of_changes_is_one_redo_and_an_answer_from_before_the_last_change_is_not_stored()
    {
        var name = await AnalysedRecordingAsync("p1", "north");
        var change = Schedule.Unchanged.AlsoOutdating([new("fit")]);

        await Store.ScheduleAsync(name, change);
        await Store.ScheduleAsync(name, change);
        Assert.Equal([ResultState.OutOfDate], await StatesAsync());
        Assert.Null(await Store.Due.NextAsync(name));

        Store.Clock.Ahead = TimeSpan.FromMinutes(1);
        var overtaken = await Store.Due.NextAsync(name);
        await Store.ScheduleAsync(name, change);
        Assert.False(await Store.Due.TrySettleAsync(overtaken, new Result()));

        Store.Clock.Ahead = TimeSpan.FromMinutes(2);
        Assert.True(await Store.Due.TrySettleAsync(await Store.Due.NextAsync(name), new Result()));
        Assert.Equal([ResultState.Superseded, ResultState.Current], await StatesAsync());
        Assert.Equal(0, await Store.Due.CountAsync(name));

        async Task<IEnumerable<ResultState>> StatesAsync() =>
            (await Store.Get<EventStore>().ListResultsAsync(name, null, 0, 10)).Events.Select(
                one => one.Event.Result.State);
    }

    [Fact]
    public async Task A_site_with_one_due_analysis_is_woken_before_another_sites_second()
    {
        foreach (var (subject, site) in new[] { ("n1", "north"), ("n2", "north"), ("n3", "north"), ("s1", "south") })
        {
            await Store.AppendAsync(await Store.NewRecordingAsync(subject, site), 1, OpenStore.Occasion("fit"));
        }

        Assert.Equal(["north", "south"], (await Store.Due.BacklogsAsync(2)).Select(backlog => backlog.Site).Order());
    }

    [Fact]
    public async Task A_live_step_stores_its_state_and_publishes_its_batch_together()
    {
        var name = await Store.NewRecordingAsync();
        var stored = await Store.Recordings.GetAsync(name);
        var rule = new Rule { Id = "beats" };
        var progress = await Store.Get<LiveProgressStore>().GetAsync(stored, rule) with
        {
            Step = 1,
            State = ByteString.CopyFromUtf8("carried"),
        };
        var change = OpenStore.NextBatch(stored, 61) with { Live = progress };
        change.Batch.Source = LiveProgress.SourceOf(rule);

        await Store.CommitAsync(change);

        Assert.Equal(progress, await Store.Get<LiveProgressStore>().GetAsync(stored, rule));
        var token = TestContext.Current.CancellationToken;
        Assert.Equal(
            change.Batch,
            (await Store.Get<EventStore>().FollowAsync(name, null, 0, token).FirstAsync(token)).Event.Derived);
        Assert.Empty(await ResultNamesAsync(name, site: null));
    }

    [Fact]
    public async Task A_site_lists_only_its_own_subjects_recordings_and_results()
    {
        var north = await AnalysedRecordingAsync("p1", "north");
        await AnalysedRecordingAsync("p2", "south");

        Assert.Equal(
            [$"{north.Subject}"],
            (await Store.Get<SubjectStore>().ListAsync(north.Study, "north", "", 10)).Select(each => each.Name));
        Assert.Equal(
            [$"{north}"], (await Store.Recordings.ListAsync(north.Study, "north", "", 10)).Select(each => each.Name));
        Assert.Equal([$"{north}/results/1"], await ResultNamesAsync(north.Study, "north"));
    }

    [Fact]
    public async Task Erasing_a_subject_leaves_no_row_of_it_and_its_name_cannot_come_back()
    {
        var erased = await AnalysedRecordingAsync("p1", "north");
        var stale = await Store.Recordings.GetAsync(erased);
        var kept = await AnalysedRecordingAsync("p10", "north");
        foreach (var subject in new[] { erased.Subject, kept.Subject })
        {
            await Store.Get<SubjectStore>().CorrectAsync(
                subject, one => one.Attributes = new() { Mass = 70 }, new(new()));
        }

        await Store.Get<SubjectEraser>().EraseAsync(erased.Subject, "apiKeys/a");

        Assert.Null(await Store.CommitAsync(OpenStore.NextBatch(stale, 2)));
        string[] tables = ["subjects", "recordings", "due_analyses", "events", "results", "corrections"];
        foreach (var table in tables)
        {
            Assert.Equal(1, await Store.Get<Sql>().ScalarAsync<int>($"SELECT COUNT(*) FROM {table}", null));
        }

        Assert.Equal(1, await CountAsync("batches") + await CountAsync("landings"));
        Assert.Equal([1], await Store.ValuesAsync(kept));
        Assert.Equal(
            "SUBJECT_ERASED", (await Assert.ThrowsAsync<RefusalException>(() => Store.NewRecordingAsync("p1"))).Reason);
    }

    [Fact]
    public async Task An_operation_has_one_holder_until_its_lease_runs_out_or_it_is_cancelled()
    {
        var operations = Store.Get<OperationStore>();
        await operations.AddAsync(new Operation { Name = "operations/1" }, new Study(), "apiKeys/a");
        var first = await operations.TryLeaseAsync();
        Assert.Null(await operations.TryLeaseAsync());

        Store.Clock.Ahead = TimeSpan.FromMinutes(1);
        var second = await operations.TryLeaseAsync();

        Assert.Equal(2, second.Operation.Attempts);
        Assert.Null(await operations.TrySaveAsync(first));
        await operations.EndAsync(new Operation { Name = "operations/1", Done = true });
        Assert.Null(await operations.TrySaveAsync(second));
        Assert.Empty(await operations.ListAsync("apiKeys/b", "", 10));
    }

    [Fact]
    public async Task A_key_is_stored_without_its_secret_and_each_change_is_audited_once()
    {
        var keys = Store.Get<ApiKeyStore>();
        await keys.AddAsync(new ApiKey { Name = "apiKeys/a", Secret = "secret" }, [1, 2], "local");

        await keys.RevokeAsync("apiKeys/a", "apiKeys/b");
        await keys.RevokeAsync("apiKeys/a", "apiKeys/b");

        var (key, hash) = Assert.Single(await keys.ListAsync());
        Assert.Equal(("", true), (key.Secret, key.RevokeTime is not null));
        Assert.Equal([1, 2], hash);
        var audit = await Store.Get<AuditLog>().ListAsync(0, 10);
        Assert.Equal(
            [("local", "create-key"), ("apiKeys/b", "revoke-key")],
            audit.Select(item => (item.Entry.Caller, item.Entry.Action)));
    }

    private async Task<ResourceName> AnalysedRecordingAsync(string subject, string site)
    {
        var name = await Store.NewRecordingAsync(subject, site);
        await Store.AppendAsync(name, 1, OpenStore.Occasion("fit"));
        await Store.Due.TrySettleAsync(await Store.Due.NextAsync(name), new Result());
        return name;
    }

    private async Task<IEnumerable<string>> ResultNamesAsync(ResourceName parent, string site) =>
        (await Store.Get<EventStore>().ListResultsAsync(parent, site, 0, 10))
            .Events.Select(stored => stored.Event.Result.Name);
}

using CardioMesh.Core;
using CardioMesh.Storage.Chunks;
using CardioMesh.Storage.Databases;
using CardioMesh.Storage.Outlines;
using CardioMesh.Storage.Overview;
using CardioMesh.Storage.Schedules;
using CardioMesh.V1;
using Google.Protobuf.WellKnownTypes;

namespace CardioMesh.Storage.Tests;

public abstract partial class StoreContract
{
    private const int SecondsPerBatch = 100;
    private const int WaveRate = 100;

    [Fact]
    public async Task The_overview_sums_each_site_and_knows_who_is_streaming()
    {
        var (north, south) = (
            await Store.NewRecordingAsync("p1", "north"), await Store.NewRecordingAsync("p2", "south"));
        await Store.NewRecordingAsync("p3", "south");
        var overview = Store.Get<StudyOverview>();
        await ArriveAsync(south, gaps: 2);
        Store.Clock.Ahead = TimeSpan.FromMinutes(1);
        await ArriveAsync(north, gaps: 0);
        await ArriveAsync(north, gaps: 0, OpenStore.Occasion("fit"));
        await Store.Due.TrySettleAsync(await Store.Due.NextAsync(north), new() { Failure = new() });

        var now = Store.Clock.GetUtcNow();
        Assert.Equal(
            [("north", new(1, 1, now, 0, 0, 1)), ("south", new Arrivals(2, 0, now.AddMinutes(-1), 2, 0, 0))],
            await overview.SitesAsync(north.Study, site: null));
        Assert.Equal("south", Assert.Single(await overview.SitesAsync(north.Study, "south")).Site);
        Assert.Equal(["p1"], await IdsAsync(null, SubjectFilter.Streaming, ""));
        Assert.Equal(["p2"], await IdsAsync("south", SubjectFilter.Troubled, ""));
        Assert.Equal(["p2", "p3"], await IdsAsync(null, SubjectFilter.All, "p2"));

        async Task<IEnumerable<string>> IdsAsync(string site, SubjectFilter filter, string first) =>
            (await overview.SubjectsAsync(north.Study, site, filter, first, 10)).Select(row => row.Subject.Name[^2..]);
    }

    [Fact]
    public async Task A_rule_stands_as_due_then_as_its_result_does_and_only_for_its_own_site()
    {
        var (north, south) = (
            await Store.NewRecordingAsync("p1", "north"), await Store.NewRecordingAsync("p1-b", "south"));
        var standings = Store.Get<RuleStandings>();
        await ArriveAsync(north, gaps: 0, OpenStore.Occasion("fit"));
        await ArriveAsync(south, gaps: 0, OpenStore.Occasion("fit"));
        Assert.Equal([new("fit", VisitState.Analyzing, null)], await standings.OfRecordingAsync(north));

        await Store.Due.HurryAsync(north);
        await Store.Due.TrySettleAsync(await Store.Due.NextAsync(north), new() { Kinetics = new() });
        await Store.Due.TrySettleAsync(await Store.Due.NextAsync(south), new() { Failure = new() });

        var subjects = await Store.Get<SubjectStore>().ListAsync(north.Study, site: null, "", 10);
        var all = await standings.OfSubjectsAsync(subjects, site: null);
        Assert.Equal([new("fit", VisitState.NeedsReview, 1)], all[$"{north}"]);
        Assert.Equal([new("fit", VisitState.Failed, 2)], all[$"{south}"]);
        Assert.Equal($"{south}", Assert.Single(await standings.OfSubjectsAsync(subjects, "south")).Key);
        Assert.Equal($"{north}", Assert.Single(await standings.RecordingsAsync(subjects, "north")).Name);
    }

    [Fact]
    public async Task Outlines_keep_every_peak_at_any_zoom_and_spare_the_batches()
    {
        const int Batches = 41;
        var name = await Store.NewRecordingAsync();
        var stored = await Store.Recordings.GetAsync(name);
        for (var sequence = 1; sequence <= Batches; sequence++)
        {
            var after =
                new Recording { Name = $"{name}", Sources = { new Source { Id = "cart", LastSequence = sequence } } };
            stored = await Store.CommitAsync(new(stored, after, Schedule.Unchanged, WaveBatch(sequence)));
        }

        var source = new Source(stored.Recording.Sources[0]) { ClockOffset = 5 };
        source.Channels.Add(new ChannelExtent { Count = Batches * SecondsPerBatch * WaveRate });
        await Store.Get<OutlineBuilder>().CatchUpAsync(stored, source, TestContext.Current.CancellationToken);
        Assert.Equal(2, await Store.Get<Sql>().ScalarAsync<int>("SELECT MAX(level) FROM outlines", null));

        Assert.Equal(200, (await ReadAsync(1054.999, 1056.995)).Channels[0].Values.Count);
        await AssertPeaksAsync(1005, 2005, 11..21);
        await Store.Get<Sql>().WriteAsync(
            store => LooseBatches.TryRemoveAsync(store, stored.Id, "cart", 1, Batches - 1));
        await AssertPeaksAsync(5, 4105, 1..(Batches + 1));
        await AssertPeaksAsync(5, 1e5, Batches..(Batches + 1));

        async Task AssertPeaksAsync(double from, double to, Range sequences)
        {
            var thinned = await ReadAsync(from, to);
            var points = thinned.Channels[0].Times.Zip(thinned.Channels[0].Values).ToList();
            Assert.InRange(points.Count, 2, 2 * TraceReader.Slices);
            for (var sequence = sequences.Start.Value; sequence < sequences.End.Value; sequence++)
            {
                Assert.Contains((SecondsPerBatch * (sequence - 1) + 5 + 25.0, 10.0 + sequence), points);
                Assert.Contains((SecondsPerBatch * (sequence - 1) + 5 + 75.0, -10.0 - sequence), points);
                Assert.Contains(thinned.Markers, marker => marker.Label == $"{sequence}");
            }
        }

        Task<Batch> ReadAsync(double from, double to) =>
            Store.Get<TraceReader>().ReadAsync(stored, source, from, to, TestContext.Current.CancellationToken);
    }

    /// <summary>
    /// A sine with one sample far above it and one far below, each further out than the last batch's.
    /// </summary>
    private static Batch WaveBatch(int sequence)
    {
        var (start, count) = (SecondsPerBatch * (sequence - 1), SecondsPerBatch * WaveRate);
        var values = Enumerable.Range(0, count).Select(i => Math.Sin(i / 10.0)).ToArray();
        (values[count / 4], values[3 * count / 4]) = (10 + sequence, -10 - sequence);
        return new()
        {
            Source = "cart",
            Sequence = sequence,
            Channels =
                { new Signal { Name = "bp", Regular = new() { Start = start, Rate = WaveRate }, Values = { values } } },
            Markers = { new Marker { Time = start + 1, Label = $"{sequence}" } },
        };
    }

    private async Task ArriveAsync(ResourceName name, int gaps, params Occasion[] due)
    {
        var change = OpenStore.NextBatch(await Store.Recordings.GetAsync(name), 1, due);
        change.After.Sources[0].LastBatchTime = Store.Clock.GetUtcNow().ToTimestamp();
        change.After.Sources[0].Channels.Add(
            [new ChannelExtent { GapCount = gaps }, new ChannelExtent { GapCount = gaps }]);
        await Store.CommitAsync(change);
    }
}

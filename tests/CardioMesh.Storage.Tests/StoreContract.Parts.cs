using CardioMesh.Core;
using CardioMesh.Core.Results;
using CardioMesh.Storage.Results;
using CardioMesh.Storage.Schedules;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Storage.Tests;

public abstract partial class StoreContract
{
    private static readonly ByteString Summary = ByteString.CopyFromUtf8("sums");

    [Fact]
    public async Task A_change_drops_the_summaries_that_reach_into_it_and_one_made_before_it_is_not_kept()
    {
        var (name, due) = await SummarisedRecordingAsync("p1");

        await Store.ScheduleAsync(name, Schedule.Unchanged.AlsoOutdating([new("days", 19, 20), new("other")]));

        Assert.False(await Store.Due.TryKeepAsync(due, new(10, 19, "method"), Summary));
        Assert.Equal([0, 30], await StartsOfPartsAsync(due));
    }

    [Fact]
    public async Task Summaries_go_when_their_firing_is_removed_changed_or_redone_or_their_subject_is_erased()
    {
        var (removed, changed) = (await SummarisedRecordingAsync("p1"), await SummarisedRecordingAsync("p2"));
        var (redone, erased) = (await SummarisedRecordingAsync("p3"), await SummarisedRecordingAsync("p4"));
        var kept = await SummarisedRecordingAsync("p5");
        var (other, result) = (OpenStore.Occasion("days"), new Result());
        other.Order.Rule.Analysis = new() { Daily = new() };
        await Store.Due.TrySettleAsync(redone.Due, result);

        await Store.ScheduleAsync(removed.Name, new([], [], []));
        await Store.ScheduleAsync(changed.Name, new([other], [], []));
        await Store.Get<ResultRedo>().RequestAsync(ResultName.Parse(result.Name), "local");
        await Store.Get<SubjectEraser>().EraseAsync(erased.Name.Subject, "local");
        await Store.ScheduleAsync(kept.Name, new([OpenStore.Occasion("days")], [], []));

        foreach (var (_, due) in new[] { removed, changed, redone, erased })
        {
            Assert.Empty(await StartsOfPartsAsync(due));
        }

        Assert.Equal([0, 10, 20, 30], await StartsOfPartsAsync(kept.Due));
    }

    private async Task<(ResourceName Name, DueAnalysis Due)> SummarisedRecordingAsync(string subject)
    {
        var name = await Store.NewRecordingAsync(subject);
        await Store.AppendAsync(name, 1, OpenStore.Occasion("days"));
        var due = await Store.Due.NextAsync(name);
        foreach (var start in (int[])[0, 10, 20, 30, 0])
        {
            Assert.True(await Store.Due.TryKeepAsync(due, new(start, start + 9, "method"), Summary));
        }

        return (name, due);
    }

    private async Task<IEnumerable<double>> StartsOfPartsAsync(DueAnalysis due) =>
        (await Store.Due.SummariesAsync(due)).Keys.Select(part => part.From).Order();
}

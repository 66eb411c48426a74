using CardioMesh.Storage.Chunks;
using CsCheck;

namespace CardioMesh.Storage.Tests;

public sealed class RecentBatchesTests
{
    private const int Room = 5 * 4096;

    private readonly OpenStore.MovableClock clock = new();

    [Fact]
    public void What_is_read_is_what_was_added_from_the_first_asked_for_and_without_a_gap() =>
        Gen.Select(Gen.Int[0, 40], Gen.Int[0, RecentBatches.LongestBatch + 30], Gen.Int[0, 30]).Array[1, 300].Sample(
            steps =>
            {
                var (recent, added) = (new RecentBatches(clock) { MaxBytes = Room }, new Dictionary<long, byte[]>());
                var sequence = 0L;
                foreach (var (kind, length, back) in steps)
                {
                    // Now and then another server stores one, or some are packed.
                    sequence += kind == 0 ? 2 : 1;
                    added[sequence] = [.. Enumerable.Range((int)sequence, length).Select(n => (byte)n)];
                    recent.Add(1, "shirt", sequence, added[sequence]);
                    recent.ForgetBefore(1, "shirt", kind < 5 ? sequence : 0);

                    var read = recent.Read(1, "shirt", sequence - back, sequence - (back / 4));

                    Assert.InRange(read.Count, 0, back - (back / 4) + 1);
                    Assert.Equal(read.Select((_, index) => added[sequence - back + index]), read);
                    Assert.InRange(recent.Bytes, 0, Room);
                }
            },
            seed: "000recent001",
            iter: 200);

    [Fact]
    public void A_source_is_kept_while_it_sends_and_its_room_is_freed_once_it_has_stopped()
    {
        var recent = new RecentBatches(clock);
        for (var minute = 1; minute <= 5; minute++)
        {
            recent.Add(1, "shirt", minute, [(byte)minute]);
            PassAMinute();
        }

        Assert.Equal([[2], [3], [4]], recent.Read(1, "shirt", 2, 4));
        for (var minute = 1; minute <= 3; minute++)
        {
            PassAMinute();
        }

        Assert.Equal((0, 0), (recent.Read(1, "shirt", 2, 4).Count, recent.Bytes));

        void PassAMinute()
        {
            clock.Ahead += TimeSpan.FromMinutes(1);
            recent.ForgetIdle();
        }
    }

    [Fact]
    public void Live_output_is_not_kept_because_a_replay_may_take_it_back()
    {
        var recent = new RecentBatches(clock);

        recent.Add(1, "live:vo2", 1, [1]);

        Assert.Empty(recent.Read(1, "live:vo2", 1, 1));
    }
}

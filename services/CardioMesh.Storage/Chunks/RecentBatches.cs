using System.Buffers;
using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace CardioMesh.Storage.Chunks;

/// <summary>
/// The short batches that this server has committed and not yet packed. In the store each lies on a page of its own,
/// among those of other subjects, and live steps and packing would fetch them all again. A measured batch never
/// changes, so a copy is never stale, and what is not here is read from the store.
/// </summary>
public sealed class RecentBatches(TimeProvider clock)
{
    internal const int LongestBatch = BlockBytes / 4;

    private const int BlockBytes = 4096;

    private static readonly TimeSpan Idle = TimeSpan.FromMinutes(2);

    private readonly ConcurrentDictionary<(long Id, string Source), Tail> tails = new();
    private long blocks;

    internal long MaxBytes { get; init; } = Math.Min(512 << 20, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 8);

    internal long Bytes => Interlocked.Read(ref blocks) * BlockBytes;

    /// <param name="batch">It must have been committed.</param>
    internal void Add(long id, string source, long sequence, byte[] batch)
    {
        if (batch.Length <= LongestBatch && !LiveProgress.IsDerived(source))
        {
            tails.GetOrAdd((id, source), static (_, owner) => new(owner), this).Add(sequence, batch);
        }
    }

    /// <returns>As many as it has without a gap, starting with the first.</returns>
    internal List<byte[]> Read(long id, string source, long first, long last) =>
        tails.TryGetValue((id, source), out var tail) ? tail.Read(first, last) : [];

    /// <summary>A few earlier ones stay, since a live step may be about to read them.</summary>
    internal void ForgetBefore(long id, string source, long sequence) =>
        tails.GetValueOrDefault((id, source))?.DropBefore(sequence - BatchReader.FewestPerRead / 2);

    /// <summary>Also those of a subject who has been erased, on whichever server.</summary>
    internal void ForgetIdle()
    {
        var now = clock.GetTimestamp();
        foreach (var (key, tail) in tails)
        {
            if (clock.GetElapsedTime(tail.SeenActive(now), now) > Idle && tails.TryRemove(key, out _))
            {
                tail.Close();
            }
        }
    }

    /// <summary>
    /// One source's batches, each after its length. The blocks are pooled, or they would all die in the oldest
    /// generation.
    /// </summary>
    private sealed class Tail(RecentBatches owner)
    {
        private readonly List<(long First, byte[] Bytes)> blocks = [];
        private (long Next, long Time) seen;
        private long next;
        private int used;
        private bool isClosed;

        public void Add(long sequence, byte[] batch)
        {
            lock (blocks)
            {
                if (sequence != next)
                {
                    Drop(blocks.Count);
                }

                if ((blocks.Count == 0 || used + sizeof(int) + batch.Length > BlockBytes) && !TryGrow(sequence))
                {
                    return;
                }

                var free = blocks[^1].Bytes.AsSpan(used);
                MemoryMarshal.Write(free, batch.Length);
                batch.CopyTo(free[sizeof(int)..]);
                (next, used) = (sequence + 1, used + sizeof(int) + batch.Length);
            }
        }

        public List<byte[]> Read(long first, long last)
        {
            var batches = new List<byte[]>();
            lock (blocks)
            {
                for (var at = blocks.FindLastIndex(block => block.First <= first); at >= 0 && at < blocks.Count; at++)
                {
                    var rest = blocks[at].Bytes.AsSpan();
                    for (var sequence = blocks[at].First; sequence < EndOf(at) && sequence <= last; sequence++)
                    {
                        var batch = rest.Slice(sizeof(int), MemoryMarshal.Read<int>(rest));
                        rest = rest[(sizeof(int) + batch.Length)..];
                        if (sequence >= first)
                        {
                            batches.Add(batch.ToArray());
                        }
                    }
                }
            }

            return batches;
        }

        public void DropBefore(long sequence)
        {
            lock (blocks)
            {
                Drop(Math.Max(0, blocks.FindLastIndex(block => block.First <= sequence)));
            }
        }

        /// <summary>When it was last found to have grown. Asking the clock at every batch would cost more.</summary>
        public long SeenActive(long now) => (seen = seen.Next == next ? seen : (next, now)).Time;

        public void Close()
        {
            lock (blocks)
            {
                isClosed = true;
                Drop(blocks.Count);
            }
        }

        private long EndOf(int block) => block + 1 < blocks.Count ? blocks[block + 1].First : next;

        private bool TryGrow(long sequence)
        {
            if (isClosed || owner.Bytes >= owner.MaxBytes)
            {
                return false;
            }

            Interlocked.Increment(ref owner.blocks);
            blocks.Add((sequence, ArrayPool<byte>.Shared.Rent(BlockBytes)));
            used = 0;
            return true;
        }

        private void Drop(int count)
        {
            blocks[..count].ForEach(block => ArrayPool<byte>.Shared.Return(block.Bytes));
            blocks.RemoveRange(0, count);
            Interlocked.Add(ref owner.blocks, -count);
        }
    }
}

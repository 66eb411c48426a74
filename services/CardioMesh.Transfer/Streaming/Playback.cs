using System.Diagnostics;
using CardioMesh.Client;
using CardioMesh.Core;

namespace CardioMesh.Transfer.Streaming;

/// <summary>Sends a recording's slices from the first, whether or not an earlier run has stored some of them.</summary>
public static class Playback
{
    /// <param name="writer">A writer that replays from batch 1.</param>
    /// <param name="speed">Seconds of recording in one second. Null is as fast as the server takes them.</param>
    /// <returns>The number of batches, all durable.</returns>
    /// <exception cref="RefusalException">A batch was refused, or the source holds other data.</exception>
    public static async Task<int> SendAsync(
        SourceWriter writer, IEnumerable<Slice> slices, double? speed, CancellationToken cancellationToken)
    {
        var stored = writer.LastStoredSequence;
        var (count, resumedAt, clock) = (0, 0.0, Stopwatch.StartNew());
        try
        {
            foreach (var (batch, elapsed) in slices)
            {
                if (++count <= stored)
                {
                    resumedAt = elapsed;
                    clock.Restart();
                }
                else if (speed is not null)
                {
                    await WaitUntilAsync(clock, (elapsed - resumedAt) / speed.Value, cancellationToken);
                }

                await writer.WriteAsync(batch, cancellationToken);
            }

            await writer.FlushAsync(cancellationToken);
        }
        catch (BatchRefusedException refused)
        {
            throw refused.Refusal.Reason == "BATCH_CHANGED"
                ? OtherData(writer, $"batch {refused.Unstored[0].Sequence} differs")
                : RefusalException.BadData(
                    refused.Refusal.Reason, $"{refused.Message}\n{refused.LastStoredSequence} batches are stored.");
        }

        return count >= stored ? count : throw OtherData(writer, $"it has {stored} batches and this file has {count}");
    }

    private static async Task WaitUntilAsync(Stopwatch clock, double seconds, CancellationToken cancellationToken)
    {
        const double LongestDelay = 3600;
        while (seconds - clock.Elapsed.TotalSeconds is > 0.001 and var remaining)
        {
            await Task.Delay(TimeSpan.FromSeconds(Math.Min(remaining, LongestDelay)), cancellationToken);
        }
    }

    private static RefusalException OtherData(SourceWriter writer, string evidence) =>
        RefusalException.BadData(
            "BATCH_CHANGED",
            $"Source '{writer.Source}' of {writer.Recording} already holds other data: {evidence}.\n"
            + "Stored samples never change. Give another --recording, or another --source for a second device.");
}

using CardioMesh.Core;
using CardioMesh.Storage;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Subjects.Recordings;

/// <summary>
/// Answers a batch that is not its source's next: a true repeat is acknowledged, and any other refused.
/// </summary>
internal static class UnexpectedBatch
{
    public static async Task<IngestResponse> AnswerAsync(BatchFinder finder, StoredRecording stored, Batch batch)
    {
        var next = stored.Recording.NextSequence(batch.Source);
        if (batch.Sequence < next)
        {
            var original = await finder.FindAsync(stored, batch.Source, batch.Sequence, last: next - 1);
            return batch.Equals(original)
                ? new IngestResponse { Repeated = true, NextSequence = next }
                : Refused(
                    StatusCode.AlreadyExists,
                    "BATCH_CHANGED",
                    $"Batch {batch.Sequence} of '{batch.Source}' is already stored with other contents, and samples "
                    + $"never change. Continue with batch {next}, or use a new recording.");
        }

        if (stored.IsWithdrawn)
        {
            var withdrawn = RefusalException.Withdrawn(ResourceName.ParseRecording(stored.Recording.Name).Subject!);
            return Refused(withdrawn.Code, withdrawn.Reason, withdrawn.Message);
        }

        return stored.Recording.CloseTime is null
            ? Refused(
                StatusCode.FailedPrecondition,
                "SEQUENCE_GAP",
                $"Batch {batch.Sequence} of '{batch.Source}' leaves a gap. Send batch {next} first.")
            : Refused(
                StatusCode.FailedPrecondition,
                "RECORDING_CLOSED",
                $"{stored.Recording.Name} is closed and takes no more samples. Reopen it, or use a new recording.");

        IngestResponse Refused(StatusCode code, string reason, string message) =>
            new()
            {
                Refusal = new Refusal { Code = (int)code, Reason = reason, Message = message },
                NextSequence = next,
            };
    }
}

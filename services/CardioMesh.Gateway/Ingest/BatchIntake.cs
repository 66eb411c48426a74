using System.Diagnostics;
using CardioMesh.Access;
using CardioMesh.Core;
using CardioMesh.Subjects;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Gateway.Ingest;

/// <summary>Takes one batch from the door to its subject's grain.</summary>
internal sealed class BatchIntake(
    SubjectGrains grains, AccessPolicy access, Limits limits, IngestInstruments instruments)
{
    /// <param name="previous">The recording's previous batch, which must be settled first.</param>
    /// <returns>An acknowledgement, or a refusal that sending the batch again would not change.</returns>
    /// <exception cref="RefusalException">
    /// UNAVAILABLE: the batch may or may not be stored, and should be sent again.
    /// </exception>
    public async Task<IngestResponse> TakeAsync(Caller caller, string recording, Batch batch, Task previous)
    {
        var started = Stopwatch.GetTimestamp();
        await previous;

        var response = new IngestResponse { Recording = recording, Source = batch.Source, Sequence = batch.Sequence };
        var samples = 0;
        try
        {
            var name = ResourceName.ParseRecording(recording, "recording");
            await access.RequireAsync(caller, Right.Write, name);
            if (Activity.Current is { IsAllDataRequested: true } span)
            {
                span.SetTag("study", name.Study.Id).SetTag("site", await access.SiteOfAsync(name.Subject!));
            }

            samples = BatchValidation.Check(batch, limits);
            response.MergeFrom(await grains.CallAsync(name, grain => grain.AppendAsync(recording, batch)));
        }
        catch (RefusalException refusal) when (refusal.Code != StatusCode.Unavailable)
        {
            response.Refusal = refusal.ToRefusal();
        }

        instruments.Answered(response, samples, Stopwatch.GetElapsedTime(started));
        return response;
    }
}

using System.Threading.Channels;
using CardioMesh.Core;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Analyses.Prediction;

/// <summary>Bounds a server's trainings, which leave half the cores to live steps and other analyses.</summary>
internal static class TrainingQueue
{
    private const int MaxWaiting = 8;

    private static readonly int MaxRunning = Math.Max(1, Environment.ProcessorCount / 2);
    private static readonly SemaphoreSlim Running = new(MaxRunning);
    private static readonly SemaphoreSlim Admitted = new(MaxRunning + MaxWaiting);

    /// <summary>Progress, and at last the model.</summary>
    public static IAsyncEnumerable<TrainVo2Response> Run(
        TrainVo2Request request, Limits limits, CancellationToken cancellation)
    {
        if (!Admitted.Wait(0, cancellation))
        {
            throw new RefusalException(
                StatusCode.ResourceExhausted,
                RefusalException.BusyReason,
                "Too many trainings are waiting. Try again later.");
        }

        var updates = Channel.CreateUnbounded<TrainVo2Response>();
        _ = Task.Factory.StartNew(Work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        return updates.Reader.ReadAllAsync(cancellation);

        void Work()
        {
            try
            {
                TrainInTurn(request, limits, updates.Writer, cancellation);
                updates.Writer.Complete();
            }
            catch (Exception failure)
            {
                updates.Writer.Complete(failure);
            }
            finally
            {
                Admitted.Release();
            }
        }
    }

    private static void TrainInTurn(
        TrainVo2Request request, Limits limits, ChannelWriter<TrainVo2Response> updates, CancellationToken cancellation)
    {
        Running.Wait(cancellation);
        try
        {
            var fits = 0;
            var analysis = new ModelTraining(
                limits, (done, total) => updates.TryWrite(new() { Completed = done, Total = fits = total }));
            updates.TryWrite(new() { Model = analysis.Train(request, cancellation), Completed = fits, Total = fits });
        }
        finally
        {
            Running.Release();
        }
    }
}

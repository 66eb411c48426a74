using System.Collections.Concurrent;
using System.Diagnostics;
using CardioMesh.V1;
using Grpc.Core;
using Grpc.Net.Client;

namespace CardioMesh.Benchmarks.Mesh;

/// <summary>10,000 simulated subjects on four streams. A batch is one sample of each of seven channels.</summary>
internal sealed class Senders(Uri address) : IDisposable
{
    public const int Subjects = 10_000;

    private const int Streams = 4;
    private const int Window = 512;

    private static readonly (string Name, double Level)[] Channels =
        [("hr", 90), ("ve", 20), ("bf", 20), ("acc", 0.2), ("cadence", 80), ("vo2", 900), ("vco2", 800)];

    private static readonly string[] Recordings =
        [.. Enumerable.Range(0, Subjects).Select(subject => $"studies/load/subjects/s{subject}/recordings/day")];

    private readonly long[] sequences = new long[Subjects];

    public GrpcChannel Channel { get; } = GrpcChannel.ForAddress(address);

    /// <summary>Told of each acknowledgement: the subject's number, and the time of the batch's samples.</summary>
    public Action<int, long> Acknowledged { get; set; }

    public long BatchesEach => sequences.Min();

    public static int NumberOf(string recording) => int.Parse(recording.Split('/')[3][1..], provider: null);

    public async Task EnrolAsync(params Rule[] rules)
    {
        await new StudyService.StudyServiceClient(Channel)
            .CreateStudyAsync(new() { StudyId = "load", Study = new() { Plan = new() { Rules = { rules } } } });
        var enrolled = new Subject { Attributes = new() { Mass = 70 } };
        var many = new ParallelOptions { MaxDegreeOfParallelism = 64 };
        await Parallel.ForAsync(0, Subjects, many, async (number, token) =>
        {
            var subject = await new SubjectService.SubjectServiceClient(Channel)
                .CreateSubjectAsync(
                    new() { Parent = "studies/load", SubjectId = $"s{number}", Subject = enrolled },
                    cancellationToken: token);
            await new RecordingService.RecordingServiceClient(Channel)
                .CreateRecordingAsync(new() { Parent = subject.Name, RecordingId = "day" }, cancellationToken: token);
        });
    }

    /// <returns>Acknowledgements per second.</returns>
    public async Task<double> SaturateAsync(TimeSpan duration)
    {
        var started = Stopwatch.GetTimestamp();
        return (await SendAsync(duration, isPaced: false)).Count / Stopwatch.GetElapsedTime(started).TotalSeconds;
    }

    /// <summary>One batch a second from each subject, spread evenly.</summary>
    public async Task<Latencies> PaceAsync(TimeSpan duration) => new(await SendAsync(duration, isPaced: true));

    public void Dispose() => Channel.Dispose();

    private async Task<List<(TimeSpan, double)>> SendAsync(TimeSpan duration, bool isPaced)
    {
        var clock = Stopwatch.StartNew();
        var streams = Enumerable.Range(0, Streams).Select(
            stream => Task.Run(() => StreamAsync(stream, clock, duration, isPaced)));
        return [.. (await Task.WhenAll(streams)).SelectMany(latencies => latencies)];
    }

    private async Task<List<(TimeSpan, double)>> StreamAsync(
        int stream, Stopwatch clock, TimeSpan duration, bool isPaced)
    {
        using var call = new IngestService.IngestServiceClient(Channel).Ingest();
        using var window = new SemaphoreSlim(isPaced ? int.MaxValue : Window);
        var dueTimes = new ConcurrentQueue<TimeSpan>();
        var receiving = Task.Run(ReceiveAsync);
        for (long count = stream; (isPaced ? DueTime(count) : clock.Elapsed) < duration
            && !receiving.IsCompleted; count += Streams)
        {
            while (isPaced && clock.Elapsed < DueTime(count))
            {
                await Task.Delay(1);
            }

            await Task.WhenAny(window.WaitAsync(), receiving);
            dueTimes.Enqueue(isPaced ? DueTime(count) : clock.Elapsed);
            await call.RequestStream.WriteAsync(NextRequest((int)(count % Subjects)));
        }

        await call.RequestStream.CompleteAsync();
        return await receiving;

        static TimeSpan DueTime(long count) => TimeSpan.FromSeconds((double)count / Subjects);

        async Task<List<(TimeSpan, double)>> ReceiveAsync()
        {
            var latencies = new List<(TimeSpan, double)>();
            await foreach (var answer in call.ResponseStream.ReadAllAsync())
            {
                dueTimes.TryDequeue(out var due);
                latencies.Add(
                    answer.Refusal is null
                        ? (due, (clock.Elapsed - due).TotalMilliseconds)
                        : throw new InvalidDataException($"{answer}"));
                if (Acknowledged is not null && NumberOf(answer.Recording) is var subject)
                {
                    Acknowledged(subject, TimeOf(subject, answer.Sequence));
                }

                window.Release();
            }

            return latencies;
        }
    }

    private static long TimeOf(int subject, long sequence) => sequence + (subject % 5);

    private IngestRequest NextRequest(int subject)
    {
        var batch = new Batch { Source = "shirt", Sequence = ++sequences[subject] };

        // Each subject's clock starts at its own fraction of a live step, as real ones do.
        var time = TimeOf(subject, batch.Sequence);
        var effort = 1 + (0.3 * Math.Sin((time / 20.0) + subject));
        foreach (var (name, level) in Channels)
        {
            batch.Channels.Add(
                new Signal { Name = name, Times = { time }, Values = { Math.Round(level * effort, 2) } });
        }

        return new IngestRequest { Recording = Recordings[subject], Batch = batch };
    }
}

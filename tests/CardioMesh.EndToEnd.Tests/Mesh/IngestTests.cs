using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.EndToEnd.Tests.Mesh;

[Collection<SharedServer>]
public sealed class IngestTests(ServerProcess server) : IDisposable
{
    private static readonly Dictionary<string, Action<Batch>> Faults = new()
    {
        ["a changed repeat"] = batch => batch.Sequence = 1,
        ["a gap"] = batch => batch.Sequence = 3,
        ["a sequence of zero"] = batch => batch.Sequence = 0,
        ["NaN"] = batch => batch.Channels[0].Values[0] = double.NaN,
        ["an infinite time"] = batch => batch.Channels[0].Times[0] = double.PositiveInfinity,
        ["a Unix time"] = batch => batch.Channels[0].Times[0] = 1.8e9,
        ["a marker at NaN"] = batch => batch.Markers.Add(new Marker { Time = double.NaN }),
        ["8 MB"] = batch => batch.Channels.Add(
            new Signal { Name = "bp", Regular = new() { Rate = 100 }, Values = { new double[1_000_000] } }),
        ["300 channels"] = batch =>
            batch.Channels.Add(Enumerable.Range(0, 300).Select(n => new Signal { Name = $"c{n}" })),
        ["a value without a time"] = batch => batch.Channels[0].Values.Add(1),
        ["a rate of zero"] = batch => batch.Channels.Add(new Signal { Name = "bp", Regular = new(), Values = { 80 } }),
        ["VO2 in L/min"] = batch => batch.Channels.Add(new Signal { Name = "vo2", Unit = "L/min" }),
        ["a changed unit"] = batch => batch.Channels[0].Unit = "mg/dL",
        ["a channel twice"] = batch => batch.Channels.Add(batch.Channels[0]),
        ["no source"] = batch => batch.Source = "",
    };

    private readonly Api api = new(server.GrpcAddress);

    public void Dispose() => api.Dispose();

    [Fact]
    public async Task A_repeated_batch_is_acknowledged_again_and_stored_once()
    {
        var recording = await NewRecordingAsync();

        var answers = await api.SendAsync(recording, Lactate(1), Lactate(2), Lactate(1), Lactate(2), Lactate(3));

        Assert.All(answers, answer => Assert.Null(answer.Refusal));
        Assert.Equal([false, false, true, true, false], answers.Select(answer => answer.Repeated));
        Assert.Equal([Lactate(1), Lactate(2), Lactate(3)], await api.StoredBatchesAsync(recording));
    }

    [Theory]
    [InlineData("a changed repeat", StatusCode.AlreadyExists, "BATCH_CHANGED", "other contents")]
    [InlineData("a gap", StatusCode.FailedPrecondition, "SEQUENCE_GAP", "Send batch 2 first")]
    [InlineData("a sequence of zero", StatusCode.InvalidArgument, "BAD_OPTION", "Count from 1")]
    [InlineData("NaN", StatusCode.InvalidArgument, "NOT_FINITE", "Sample 1 of 'lactate' is NaN")]
    [InlineData("an infinite time", StatusCode.InvalidArgument, "NOT_FINITE", "time Infinity")]
    [InlineData("a Unix time", StatusCode.InvalidArgument, "ABSURD_TIME", "seconds from the recording's start")]
    [InlineData("a marker at NaN", StatusCode.InvalidArgument, "NOT_FINITE", "A marker")]
    [InlineData("8 MB", StatusCode.ResourceExhausted, "LIMIT_EXCEEDED", "MaxBatchBytes")]
    [InlineData("300 channels", StatusCode.ResourceExhausted, "LIMIT_EXCEEDED", "MaxChannels")]
    [InlineData("a value without a time", StatusCode.InvalidArgument, "BAD_TIME_AXIS", "2 values and 1 times")]
    [InlineData("a rate of zero", StatusCode.InvalidArgument, "BAD_TIME_AXIS", "rate of 0")]
    [InlineData("VO2 in L/min", StatusCode.InvalidArgument, "WRONG_UNIT", "must be in mL/min")]
    [InlineData("a changed unit", StatusCode.InvalidArgument, "UNIT_CHANGED", "was in 'mmol/L'")]
    [InlineData("a channel twice", StatusCode.InvalidArgument, "DUPLICATE_CHANNEL", "'lactate' twice")]
    [InlineData("no source", StatusCode.InvalidArgument, "BAD_OPTION", "not a valid source")]
    public async Task A_bad_batch_is_refused_with_its_reason_and_the_stream_goes_on(
        string fault, StatusCode code, string reason, string words)
    {
        var recording = await NewRecordingAsync();
        var bad = Lactate(2);
        Faults[fault](bad);

        var answers = await api.SendAsync(recording, Lactate(1), bad, Lactate(2));

        Assert.Equal((code, reason), ((StatusCode)answers[1].Refusal.Code, answers[1].Refusal.Reason));
        Assert.Contains(words, answers[1].Refusal.Message);
        Assert.Null(answers[2].Refusal);
        Assert.Equal([Lactate(1), Lactate(2)], await api.StoredBatchesAsync(recording));
    }

    [Fact]
    public async Task A_closed_recording_acknowledges_repeats_and_refuses_new_batches()
    {
        var recording = await NewRecordingAsync();
        await api.SendAsync(recording, Lactate(1));
        await api.CloseAsync(recording);

        var answers = await api.SendAsync(recording, Lactate(1), Lactate(2));

        Assert.True(answers[0].Repeated);
        Assert.Equal("RECORDING_CLOSED", answers[1].Refusal.Reason);
    }

    [Fact]
    public async Task A_clock_jump_is_stored_in_the_order_sent_and_reported()
    {
        var recording = await NewRecordingAsync();
        var late = Lactate(2);
        late.Channels[0].Times[0] = -5;

        var answers = await api.SendAsync(recording, Lactate(1), late);

        Assert.Contains("jumps backwards", Assert.Single(answers[1].Warnings));
        var jump = Assert.Single((await api.GetAsync(recording)).Sources[0].ClockJumps);
        Assert.Equal(new ClockJump { Sequence = 2, FromTime = 1, ToTime = -5, Segment = 2 }, jump);
        Assert.Equal([Lactate(1), late], await api.StoredBatchesAsync(recording));
    }

    [Fact]
    public async Task Two_streams_that_race_with_the_same_batches_store_each_once()
    {
        var recording = await NewRecordingAsync();
        var batches = Enumerable.Range(1, 200).Select(n => Lactate(n)).ToList();

        var answers = await Task.WhenAll(api.SendAsync(recording, batches), api.SendAsync(recording, batches));

        Assert.All(answers.SelectMany(stream => stream), answer => Assert.Null(answer.Refusal));
        Assert.Equal(200, answers.SelectMany(stream => stream).Count(answer => !answer.Repeated));
        Assert.Equal(batches, await api.StoredBatchesAsync(recording));
    }

    [Fact]
    public async Task A_sender_that_reads_no_answers_is_slowed_and_loses_nothing()
    {
        // The answers to refusals are long, so these are far more than the window and the transport's buffers hold.
        const int count = 40_000;
        var recording = await NewRecordingAsync();
        using var stream = api.Ingest.Ingest(Api.Call);
        var sent = 0;
        var sending = Task.Run(SendAllAsync, TestContext.Current.CancellationToken);

        var before = -1;
        await Eventually.TrueAsync(HasStalledAsync, "the sender stalls");

        Assert.InRange(sent, 1, count - 1);
        Assert.Equal(
            count, await stream.ResponseStream.ReadAllAsync(Api.Call.CancellationToken)
                .CountAsync(Api.Call.CancellationToken));
        await sending;

        async Task SendAllAsync()
        {
            var request = new IngestRequest
            {
                Recording = recording,
                Batch = new Batch { Source = new string('x', 1000) },
            };
            for (; sent < count; sent++)
            {
                await stream.RequestStream.WriteAsync(request);
            }

            await stream.RequestStream.CompleteAsync();
        }

        async Task<bool> HasStalledAsync()
        {
            before = sent;
            await Task.Delay(500, TestContext.Current.CancellationToken);
            return before > 0 && sent == before;
        }
    }

    [Theory, InlineData(1), InlineData(2), InlineData(3)]
    public async Task Any_mix_of_new_repeated_changed_and_early_batches_follows_the_protocol(int seed)
    {
        var random = new Random(seed);
        var study = await api.NewStudyAsync();
        var recordings = await Task.WhenAll(Enumerable.Range(0, 5).Select(_ => api.NewRecordingAsync(study)));
        var model = recordings.SelectMany(recording => new[] { (recording, "a"), (recording, "b") })
            .ToDictionary(key => key, _ => new List<Batch>());
        var requests = new List<IngestRequest>();
        var expected = new List<(string Outcome, long Next)>();
        for (var step = 0; step < 1000; step++)
        {
            var ((recording, source), stored) = model.ElementAt(random.Next(model.Count));
            var batch = Lactate(Math.Max(1, stored.Count + random.Next(-1, 4)), source, value: random.Next(2));
            var outcome = batch.Sequence > stored.Count + 1 ? "SEQUENCE_GAP"
                : batch.Sequence > stored.Count ? "stored"
                : batch.Equals(stored[(int)batch.Sequence - 1]) ? "repeated"
                : "BATCH_CHANGED";
            if (outcome == "stored")
            {
                stored.Add(batch);
            }

            requests.Add(new IngestRequest { Recording = recording, Batch = batch });
            expected.Add((outcome, stored.Count + 1));
        }

        var answers = await api.SendAsync(requests);

        Assert.Equal(
            expected, answers.Select(
                answer => (answer.Refusal?.Reason ?? (answer.Repeated ? "repeated" : "stored"), answer.NextSequence)));
        foreach (var ((recording, source), stored) in model)
        {
            Assert.Equal(stored, (await api.StoredBatchesAsync(recording)).Where(batch => batch.Source == source));
        }
    }

    private static Batch Lactate(long sequence, string source = "meter", double value = 2) => new()
    {
        Source = source,
        Sequence = sequence,
        Channels = { new Signal { Name = "lactate", Unit = "mmol/L", Times = { sequence }, Values = { value } } },
    };

    private async Task<string> NewRecordingAsync() => await api.NewRecordingAsync(await api.NewStudyAsync());
}

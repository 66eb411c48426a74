using CardioMesh.Client;
using CardioMesh.V1;

using var channel = Grpc.Net.Client.GrpcChannel.ForAddress(args.FirstOrDefault("http://127.0.0.1:5050"));
var client = new CardioMeshClient(channel);
var rule = new Rule { Id = "on", Analysis = new() { Kinetics = new() { Onsets = { 120 } } } };
var study = await client.EnsureStudyAsync("example", new() { Plan = new() { Rules = { rule } } });
var subject = await client.EnsureSubjectAsync(study.Name, "p1");
var recording = await client.EnsureRecordingAsync(subject.Name, $"visit-{DateTime.UtcNow:yyyyMMdd-HHmmss}");
await using var session = client.OpenSession();
var cart = await session.ResumeAsync(recording.Name, "cart");
for (var time = 0; time <= 360; time += 2) // Simulated breaths, with a tau of 30 s.
{
    var vo2 = 1800 - 1000 * Math.Exp(Math.Min(135 - time, 0) / 30.0) + 20 * Math.Sin(time * time);
    await cart.WriteAsync(new() { Channels = { new Signal { Name = "vo2", Times = { time }, Values = { vo2 } } } });
}

await cart.FlushAsync();
Console.WriteLine((await client.CloseAndWaitAsync(recording.Name))[0].Kinetics.Phases[0].Tau);

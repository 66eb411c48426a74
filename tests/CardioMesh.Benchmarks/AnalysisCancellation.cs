using System.Diagnostics;
using CardioMesh.Analyses;
using CardioMesh.Core;

namespace CardioMesh.Benchmarks;

/// <summary>How long each analysis goes on after it is cancelled, at moments spread over its run.</summary>
internal sealed class AnalysisCancellation : IMeasurement
{
    private const int Moments = 10;

    public string Name => "analysis-cancellation";

    public Task RunAsync()
    {
        foreach (var (work, call) in LargeAnalyses.All())
        {
            var started = Stopwatch.GetTimestamp();
            call(new LocalInvoker(Limits.Default), default);
            var whole = Stopwatch.GetElapsedTime(started);
            var longest = Enumerable.Range(0, Moments).Max(moment => Delay(call, whole * (moment + 0.5) / Moments));
            Console.WriteLine($"{work}: runs {whole.TotalSeconds:F1} s, stops in {longest.TotalMilliseconds:N0} ms");
        }

        return Task.CompletedTask;
    }

    private static TimeSpan Delay(LargeAnalyses.Call call, TimeSpan moment)
    {
        using var source = new CancellationTokenSource();
        var running = Task.Run(() => call(new LocalInvoker(Limits.Default), new(cancellationToken: source.Token)));
        Task.WaitAny([running], moment);
        var cancelled = Stopwatch.GetTimestamp();
        source.Cancel();
        try
        {
            running.GetAwaiter().GetResult();
        }
        catch (OperationCanceledException)
        {
            // That is how it stops, unless it ends first.
        }

        return Stopwatch.GetElapsedTime(cancelled);
    }
}

using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.Core.Statistics;
using CardioMesh.Formats;
using CardioMesh.Reports;
using CardioMesh.V1;

namespace CardioMesh.Benchmarks.Tilt;

/// <summary>Ten people's heart rate, identified on their first tilt and tested on their second.</summary>
internal sealed class RealTilts : IMeasurement
{
    public string Name => "tilt-real";

    public Task RunAsync()
    {
        Console.WriteLine("| Record | Model | Gain | Responds | Test R² | After a 5-beat median | Published |");
        var scores = new List<double[]>();
        foreach (var cells in File.ReadLines(Path.Combine(RealData.Folder, "tilt/windows.csv")).Skip(1)
            .Select(line => line.Split(',')))
        {
            var signals =
                SignalFile.Read(Path.Combine(RealData.Folder, $"tilt/{cells[0]}.csv"), new ReadOptions()).Signals;
            var times = Array.ConvertAll(cells[1..5], double.Parse);
            var model = Identify(signals, times, "", filteredBeats: 1);
            scores.Add(
                [model.TestR2, Identify(signals, times, "", 5).TestR2, Identify(signals, times, "published", 1)
                    .TestR2]);
            Console.WriteLine(
                $"| {cells[0]} | {model.Structure} {model.A.Count},{model.B.Count} | {EstimateText.InLine(model.Gain)} "
                + $"| {(model.Responds ? "yes" : "no")} | {Cells(scores[^1])} |");
        }

        var medians =
            Enumerable.Range(0, 3).Select(column => Description.Of([.. scores.Select(row => row[column])]).Median);
        Console.WriteLine($"| Median | | | | {Cells(medians)} |");
        return Task.CompletedTask;
    }

    private static string Cells(IEnumerable<double> scores) =>
        string.Join(" | ", scores.Select(score => $"{score:F3}"));

    private static TiltModel Identify(SignalSet signals, double[] times, string preset, int filteredBeats)
    {
        var (angle, hr) = (signals.Require("angle", Limits.Default), signals.Require("hr", Limits.Default));
        var filtered = hr with { Values = MedianFilter.Apply(hr.Values, filteredBeats) };
        var request = new IdentifyTiltRequest
        {
            Signals = new() { Channels = { angle.ToSignal(), filtered.ToSignal() } },
            Options = new() { Window = { times[..2] }, Test = { times[2..] }, Preset = preset },
        };
        return Local.Tilt.IdentifyTilt(request).Models[0];
    }
}

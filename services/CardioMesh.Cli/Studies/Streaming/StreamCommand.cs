using System.CommandLine;
using System.Diagnostics;
using CardioMesh.Cli.Files;
using CardioMesh.Cli.Output;
using CardioMesh.Cli.Studies.Plans;
using CardioMesh.Cli.Studies.Results;
using CardioMesh.Client;
using CardioMesh.Core.Signals;
using CardioMesh.Server;
using CardioMesh.Transfer.Streaming;
using CardioMesh.V1;

namespace CardioMesh.Cli.Studies.Streaming;

internal sealed class StreamCommand : ClientCommand
{
    private static readonly ActivitySource Spans = new("CardioMesh.Cli");

    private readonly Argument<string> file = new("FILE") { Description = "The file to send." };
    private readonly Option<string[]> analyze = new("--analyze")
    {
        Description = $"{RuleText.Help} May be repeated.",
        HelpName = "RULE",
    };
    private readonly NumberOption speed = new("--speed", "N", min: 0.001, max: 1e9)
    {
        Description = "Send N seconds of recording each second. Default: as fast as possible.",
    };
    private readonly IdOption source = new("--source", "The device that the file came from.")
    {
        DefaultValueFactory = _ => "file",
    };
    private readonly NumberOption clockOffset = new(
        "--clock-offset", "SECONDS", -SignalValidation.MaxSeconds, SignalValidation.MaxSeconds)
    {
        Description = "What analyses and exports add to this source's times.",
    };
    private readonly Option<bool> keepOpen = new("--keep-open")
    {
        Description = "Leave the recording open for another source.",
    };
    private readonly SubjectOptions subject = new();
    private readonly ReadingOptions reading = new();
    private readonly ScopeOptions scope;

    public StreamCommand()
        : base(
            "stream",
            "Send a file to a server as a device would, and print its results. Safe to run again.",
            example: "stream test.xlsx --study trial --subject p1 --recording visit-1")
    {
        Add(file);
        scope = ScopeOptions.OfRecording(this);
        AddOptions([analyze, speed, source, clockOffset, keepOpen, .. subject.All, .. reading.All]);
    }

    protected override async Task<int> RunAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        List<Rule> rules = [.. (parsed.GetValue(analyze) ?? []).Select(RuleText.Parse)];
        var contents = reading.Read(parsed, parsed.GetRequiredValue(file), cancellationToken);

        // A paced stream can last for days, so there each batch is a trace of its own.
        using var root = parsed.GetValue(speed) is null ? Spans.StartActivity("stream") : null;
        var recording = await PrepareAsync(client, parsed, contents.Signals.Subject, rules, cancellationToken);
        var summary = new StreamSummary { Recording = recording.Name, Warnings = { contents.Warnings } };
        await SendAsync(client, parsed, contents.Signals, summary, cancellationToken);

        var results = parsed.GetValue(keepOpen)
            ? await client.WaitForResultsAsync(recording.Name, cancellationToken)
            : await client.CloseAndWaitAsync(recording.Name, cancellationToken);

        // An earlier run's mistaken rule must not fail the run that corrects it.
        var earlier = rules.Count == 0 ? [] : recording.Plan.Rules.ExceptBy(
            rules.Select(rule => rule.Id), rule => rule.Id);
        summary.Results.Add(
            results.Where(result => result.IsCurrent() && earlier.All(rule => rule.Id != result.Rule.Id)));
        Print(parsed, summary, () => Describe(summary));
        return ResultOutput.ReportFailures(summary.Results);
    }

    private async Task<Recording> PrepareAsync(
        CardioMeshClient client,
        ParseResult parsed,
        SubjectAttributes? attributes,
        List<Rule> rules,
        CancellationToken token)
    {
        var target = scope.Read(parsed);
        await client.EnsureStudyAsync(target.Study, cancellationToken: token);
        await subject.EnsureAsync(client, target, attributes, parsed, token);
        var recording = await client.EnsureRecordingAsync(
            target.SubjectName, target.Recording!, cancellationToken: token);
        if (parsed.GetValue(clockOffset) is { } seconds)
        {
            await client.Recordings.SetClockOffsetAsync(
                new() { Name = target.Name, Source = parsed.GetValue(source), ClockOffset = seconds },
                cancellationToken: token);
        }

        foreach (var rule in rules)
        {
            recording = await client.Recordings.SetRecordingRuleAsync(
                new() { Name = target.Name, Rule = rule }, cancellationToken: token);
        }

        return recording;
    }

    private async Task SendAsync(
        CardioMeshClient client, ParseResult parsed, SignalSet signals, StreamSummary summary, CancellationToken token)
    {
        await using var session = client.OpenSession();
        var writer = await session.ReplayAsync(summary.Recording, parsed.GetValue(source)!, token);
        summary.RepeatedBatches = (int)writer.LastStoredSequence;
        await using var progress = new ProgressLine(() => $"{writer.LastStoredSequence:N0} batches stored");
        var slices = Slicer.Cut(signals, Settings.Limits);
        summary.Batches = await Playback.SendAsync(writer, slices, parsed.GetValue(speed), token);
        summary.Warnings.Add(writer.Warnings);
    }

    private static void Describe(StreamSummary summary)
    {
        var repeated = summary.RepeatedBatches > 0 ? $", {summary.RepeatedBatches:N0} of them by an earlier run" : "";
        Terminal.Line($"{summary.Recording}: {summary.Batches:N0} batches stored{repeated}.");
        Terminal.Warnings(summary.Warnings);
        ResultOutput.Print(summary.Results);
    }
}

using System.CommandLine;
using CardioMesh.Cli.Studies.Plans;
using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Cli.Studies.Corrections;

internal sealed class ExcludeCommand : CorrectionCommand
{
    private readonly NumberOption from =
        new("--from", "SECONDS", -SignalValidation.MaxSeconds, SignalValidation.MaxSeconds)
        {
            Description = "The time of the first sample to leave out.",
            Required = true,
        };
    private readonly NumberOption to = new("--to", "SECONDS", -SignalValidation.MaxSeconds, SignalValidation.MaxSeconds)
    {
        Description = "The time of the last. Default: the same, for a single sample.",
    };
    private readonly Option<string> channel = new("--channel")
    {
        Description = "Default: every channel but the work rate and the tilt table's inputs.",
        HelpName = "NAME",
    };
    private readonly ScopeOptions scope;

    public ExcludeCommand()
        : base("exclude", "Leave samples out of a recording's analyses.", $"--from 410 --to 425 {ExampleRecording}")
    {
        scope = ScopeOptions.OfRecording(this);
        AddOptions(from, to, channel);
    }

    protected override (string, Setting) Read(ParseResult parsed)
    {
        var start = parsed.GetValue(from).GetValueOrDefault();
        var span =
            new Exclusion { From = start, To = parsed.GetValue(to) ?? start, Channel = parsed.GetValue(channel) ?? "" };
        return (scope.Read(parsed).Name, new() { Excluded = span });
    }
}

internal sealed class SetOptionsCommand : CorrectionCommand
{
    private readonly Argument<string> text = new("OPTIONS")
    {
        Description = "An analysis with this recording's own onsets, starts, window, events or threshold.",
    };
    private readonly IdOption rule = new("--rule", "The rule. Default: the recording's only one for that analysis.");
    private readonly ScopeOptions scope;

    public SetOptionsCommand()
        : base("set", "Give one recording its own onsets or threshold.", $"\"kinetics --onset 365\" {ExampleRecording}")
    {
        scope = ScopeOptions.OfRecording(this);
        Add(text);
        Add(rule);
    }

    protected override (string, Setting) Read(ParseResult parsed)
    {
        var analysis = RuleText.ParseOwnOptions(parsed.GetRequiredValue(text));
        var own = new OwnOptions { Rule = parsed.GetValue(rule) ?? "", Analysis = analysis };
        return (scope.Read(parsed).Name, new() { Options = own });
    }
}

internal sealed class ClockOffsetCommand : CorrectionCommand
{
    private readonly IdOption source = new("--source", "The device whose clock is off.") { Required = true };
    private readonly NumberOption seconds = new(
        "--seconds", "SECONDS", -SignalValidation.MaxSeconds, SignalValidation.MaxSeconds)
    {
        Description = "What to add to its times.",
        Required = true,
    };
    private readonly NumberOption segment = new("--segment", "N", min: 2, max: int.MaxValue)
    {
        Description = "Only from this segment on. The clock's first jump back starts segment 2. Default: all.",
    };
    private readonly ScopeOptions scope;

    public ClockOffsetCommand()
        : base("clock-offset", "Say how far a device's clock is off.", $"--source file --seconds 40 {ExampleRecording}")
    {
        scope = ScopeOptions.OfRecording(this);
        AddOptions(source, seconds, segment);
    }

    protected override (string, Setting) Read(ParseResult parsed)
    {
        var offset = new ClockOffset
        {
            Source = parsed.GetValue(source),
            Segment = (long)parsed.GetValue(segment).GetValueOrDefault(),
            Seconds = parsed.GetValue(seconds).GetValueOrDefault(),
        };
        return (scope.Read(parsed).Name, new() { ClockOffset = offset });
    }
}

using System.CommandLine;
using CardioMesh.Analyses.Spectral;
using CardioMesh.Cli.Output;
using CardioMesh.Core.Protocols;
using CardioMesh.Core.Signals;
using CardioMesh.Formats;
using CardioMesh.Spectral.Protocols;
using CardioMesh.V1;

namespace CardioMesh.Cli.Protocols;

/// <summary><c>protocol prbs</c> and <c>protocol prts</c>.</summary>
internal sealed class SequenceCommand : LeafCommand
{
    private readonly Pseudorandom usual;
    private readonly NumberListOption levels;
    private readonly RampOption ramp = new("the higher level");
    private readonly Option<string> channel;
    private readonly Option<int?> stages;
    private readonly Option<int?> periods;
    private readonly Option<double?> warmUp;
    private readonly Option<double?> unit = Of<double?>("--unit", "SECONDS", "How long each unit lasts. Default: 30.");
    private readonly ProtocolFiles files = new(
        tableHelp: "Write the level in each second.",
        audioHelp: "Write a metronome for cadences, and otherwise a countdown to each change.");

    private readonly Option<bool> bySteps = new("--steps")
    {
        Description = "Write a row for each unit, not each second.",
    };
    private readonly JsonOption json = new() { Description = "Print the level in each second as JSON." };

    public SequenceCommand(Pseudorandom usual)
        : base(
            usual.Name,
            usual.IsTernary
                ? "A pseudorandom ternary walk, paced by a metronome."
                : "A pseudorandom binary test, for a cycle ergometer.",
            example: usual.IsTernary ? "protocol prts --audio prts.wav" : "protocol prbs --out prbs.csv")
    {
        this.usual = usual;
        var standard = new ExerciseProtocol(usual);
        levels = usual.IsTernary
            ? new("--levels", "MIDDLE,HIGH,LOW", "What units of 0, 1 and 2 stand for. Default: 105,135,75.")
            : new("--levels", "LOW,HIGH", "What units of 0 and 1 stand for. Default: 25,100.");
        channel = Of<string>("--channel", "NAME", "What the levels are.");
        channel.DefaultValueFactory = _ => usual.IsTernary ? "cadence" : "power";
        stages = Of<int?>("--stages", "N", $"The size of the shift register. Default: {usual.Register.Stages}.");
        periods = Of<int?>("--periods", "N", $"The periods after the warm-up. Default: {standard.Periods}.");
        warmUp = Of<double?>("--warm-up", "SECONDS", $"The end of the sequence, put first. Default: {usual.WarmUp}.");
        AddOptions([.. files.All, bySteps, levels, channel, unit, stages, periods, warmUp, json]);
        AddOptions(usual.IsTernary ? [] : [ramp]);
        SetAction(Run);
    }

    private static Option<T> Of<T>(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    private void Run(ParseResult parsed)
    {
        var found = usual.IsTernary ? null : ramp.Read(parsed, rates => rates.ModerateSequence);
        var protocol = Read(parsed, RampOption.Levels(parsed.GetValue(levels), found, lightWatts: 25));
        var series = protocol.ToSeries(found?.Channel ?? parsed.GetRequiredValue(channel));
        var signals = new SignalSet { Channels = { series.ToSignal() } };
        var wroteFiles = files.Write(
            parsed,
            parsed.GetValue(bySteps)
                ? writer => ProtocolTable.Write(writer, protocol, series)
                : writer => PlainTable.Write(writer, signals),
            () => series.Name == "cadence"
                ? CueTrack.Clicks(Metronome.Clicks(protocol), protocol.Duration)
                : CueTrack.Countdown([0, .. protocol.Changes().Select(change => change.Time), protocol.Duration]));
        if (parsed.GetValue(json))
        {
            JsonOption.Print(signals);
        }
        else if (!wroteFiles)
        {
            Terminal.Table(ProtocolTable.Of(protocol, series));
        }

        Terminal.Note(
            $"The test lasts {protocol.Duration} s. Analyse it with: cardiomesh mng FILE --input {series.Name} "
            + $"--period {protocol.Sequence.Period} --start {protocol.WarmUp}");
        if (!protocol.IsSymmetric)
        {
            Terminal.Note(
                "warning: The outer levels are not equally far from the middle, "
                + "which wastes energy on even harmonics.");
        }
    }

    private ExerciseProtocol Read(ParseResult parsed, double[]? chosen)
    {
        var size = parsed.GetValue(stages) ?? usual.Register.Stages;
        var register = usual.IsTernary ? ShiftRegister.Ternary(size) : ShiftRegister.Binary(size);
        return new ExerciseProtocol(
            new Pseudorandom(register, parsed.GetValue(unit) ?? usual.UnitSeconds),
            chosen,
            parsed.GetValue(periods),
            parsed.GetValue(warmUp));
    }
}

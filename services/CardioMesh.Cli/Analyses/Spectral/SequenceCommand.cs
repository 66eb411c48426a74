using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Core;
using CardioMesh.Core.Protocols;
using CardioMesh.Core.Signals;
using CardioMesh.Formats;
using CardioMesh.Spectral.Protocols;
using CardioMesh.V1;

namespace CardioMesh.Cli.Analyses.Spectral;

/// <summary><c>protocol prbs</c> and <c>protocol prts</c>.</summary>
internal sealed class SequenceCommand : Command
{
    private readonly Pseudorandom usual;
    private readonly NumberListOption levels;
    private readonly Option<string> channel;
    private readonly Option<int?> stages;
    private readonly Option<int?> periods;
    private readonly Option<double?> warmUp;
    private readonly Option<double?> unit = Of<double?>("--unit", "SECONDS", "How long each unit lasts. Default: 30.");
    private readonly Option<string> table = Of<string>("--out", "FILE.csv", "Write the level in each second.");
    private readonly Option<string> audio = Of<string>("--audio", "FILE.wav", "Write a metronome, for cadences.");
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
                    + "\nExample: cardiomesh protocol prts --audio prts.wav"
                : "A pseudorandom binary test, for a cycle ergometer."
                    + "\nExample: cardiomesh protocol prbs --out prbs.csv")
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
        foreach (var option in (Option[])[table, bySteps, audio, levels, channel, unit, stages, periods, warmUp, json])
        {
            Add(option);
        }

        SetAction(Run);
    }

    private static Option<T> Of<T>(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    private void Run(ParseResult parsed)
    {
        var protocol = Read(parsed);
        var series = protocol.ToSeries(parsed.GetRequiredValue(channel));
        if (parsed.GetValue(audio) is { } sound)
        {
            var metronome = series.Name == "cadence"
                ? new Metronome(protocol)
                : throw RefusalException.BadOption(
                    "audio", $"--audio paces a cadence, not {series.Name}. Use 'protocol prts', or --channel cadence.");
            AtomicFile.Write(OutputPath.Checked(audio, sound, [parsed.GetValue(table) ?? ""]), metronome.WriteWav);
        }

        var signals = new SignalSet { Channels = { series.ToSignal() } };
        if (parsed.GetValue(table) is { } path)
        {
            AtomicFile.WriteText(
                OutputPath.Checked(table, path, []),
                parsed.GetValue(bySteps)
                    ? writer => WriteSteps(writer, protocol, series)
                    : writer => PlainTable.Write(writer, signals));
        }

        if (parsed.GetValue(json))
        {
            JsonOption.Print(signals);
        }
        else if (parsed.GetValue(table) is null && parsed.GetValue(audio) is null)
        {
            Terminal.Table(
                Headers(series), protocol.Steps().Select(step => Array.ConvertAll(Cells(step), cell => $"{cell}")));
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

    private ExerciseProtocol Read(ParseResult parsed)
    {
        var size = parsed.GetValue(stages) ?? usual.Register.Stages;
        var register = usual.IsTernary ? ShiftRegister.Ternary(size) : ShiftRegister.Binary(size);
        return new ExerciseProtocol(
            new Pseudorandom(register, parsed.GetValue(unit) ?? usual.UnitSeconds),
            parsed.GetValue(levels) is [_, ..] chosen ? chosen : null,
            parsed.GetValue(periods),
            parsed.GetValue(warmUp));
    }

    private static void WriteSteps(TextWriter writer, ExerciseProtocol protocol, Series series)
    {
        var csv = new CsvTable(writer);
        csv.Row(Headers(series));
        foreach (var step in protocol.Steps())
        {
            csv.Row(Cells(step));
        }
    }

    private static string[] Headers(Series series) =>
        ["time (s)", series.Unit is "" ? series.Name : $"{series.Name} ({series.Unit})", "duration (s)", "phase"];

    private static object[] Cells(ProtocolStep step) =>
        [step.Start, step.Level, step.Duration, step.Period == 0 ? "warm-up" : $"period {step.Period}"];
}

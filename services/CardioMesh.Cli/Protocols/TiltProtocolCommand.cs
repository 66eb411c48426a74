using System.CommandLine;
using CardioMesh.Analyses.Tilt;
using CardioMesh.Cli.Output;
using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.Formats;
using CardioMesh.Tilt;
using CardioMesh.Tilt.Experiments;
using CardioMesh.Tilt.Models;
using CardioMesh.V1;

namespace CardioMesh.Cli.Protocols;

internal sealed class TiltProtocolCommand : LeafCommand
{
    private readonly Option<string> input = new("--input")
    {
        Description = "What moves.",
        DefaultValueFactory = _ => TableInputs.Angle,
    };

    private readonly Option<double?> angle = new("--angle")
    {
        Description = "The first tilt, or where the table stands. Default: 71, and 20 for the other inputs.",
        HelpName = "DEGREES",
    };

    private readonly NumberListOption fesRange = new(
        "--fes-range", "IMIN,IMAX", "Add the current in mA. For stepping, this means stepping with the least FES.");

    private readonly ProtocolFiles files = new(
        tableHelp: "The table to write. Default: standard output.", audioHelp: "Write a countdown to each change.");

    private readonly JsonOption json = new() { Description = "Print the channels as one line of JSON." };

    public TiltProtocolCommand()
        : base(
            TiltAnalysis.Name,
            "A tilt-table experiment, second by second.",
            example: "protocol tilt --out tilt.csv")
    {
        input.AcceptOnlyFromAmong([.. TableInputs.All]);
        AddOptions([input, angle, fesRange, .. files.All, json]);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var (name, currents) = (parsed.GetRequiredValue(input), parsed.GetValue(fesRange) ?? []);
        var degrees = parsed.GetValue(angle) ?? (name == TableInputs.Angle ? 71 : 20);
        OptionCheck.Within("angle", degrees, 0, 90, "degrees");
        TiltOptionSet.Instance.Complete(new() { FesRange = { currents } });
        var protocol = name == TableInputs.Angle ? TiltProtocol.Inclination(degrees) : TiltProtocol.For(name);
        var columns = protocol.Channels(degrees, currents);
        var signals = new SignalSet { Channels = { columns.Select(column => column.ToSignal()) } };
        var wroteFiles = files.Write(
            parsed,
            writer => PlainTable.Write(writer, signals),
            () => CueTrack.Countdown([0, .. protocol.Changes, protocol.Duration]));
        if (parsed.GetValue(json))
        {
            JsonOption.Print(signals);
        }
        else if (!wroteFiles)
        {
            PlainTable.Write(System.Console.Out, signals);
        }

        Terminal.Note(
            $"Analyse the recording with: cardiomesh tilt FILE --window {protocol.WindowFrom},{protocol.WindowTo}");
    }
}

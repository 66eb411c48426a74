using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.Formats;
using CardioMesh.Tilt;
using CardioMesh.Tilt.Experiments;
using CardioMesh.Tilt.Models;
using CardioMesh.V1;

namespace CardioMesh.Cli.Analyses.Tilt;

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
        if (degrees is not (>= 0 and <= 90))
        {
            throw RefusalException.BadOption("angle", "--angle is from 0 to 90 degrees.");
        }

        TiltDefaults.Check(new() { FesRange = { currents } });
        var protocol = name == TableInputs.Angle ? TiltProtocol.Inclination(degrees) : TiltProtocol.For(name);
        var columns = Columns(protocol.Sample(step: 1), degrees, currents);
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

    private static IEnumerable<Series> Columns(Series moving, double degrees, double[] currents)
    {
        yield return moving;
        if (moving.Name == TableInputs.Angle)
        {
            yield break;
        }

        yield return Column(TableInputs.Angle, "deg", _ => degrees);
        var isFes = moving.Name == TableInputs.Fes;
        if (currents is [var least, var greatest])
        {
            if (!isFes)
            {
                yield return Column(TableInputs.Fes, "0..1", _ => 0);
            }

            yield return Column(
                "fes_current", "mA",
                level => isFes ? TableInputs.FesCurrent(level, least, greatest) : level > 0 ? least : 0);
        }

        Series Column(string name, string unit, Func<double, double> ofLevel) =>
            new(name, unit, moving.Times, [.. moving.Values.Select(ofLevel)]);
    }
}

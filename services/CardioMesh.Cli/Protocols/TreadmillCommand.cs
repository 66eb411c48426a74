using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Core.Signals;
using CardioMesh.Fir;
using CardioMesh.Formats;
using CardioMesh.V1;

namespace CardioMesh.Cli.Protocols;

/// <summary><c>protocol treadmill</c>.</summary>
internal sealed class TreadmillCommand : LeafCommand
{
    private readonly JsonOption json = new();
    private readonly ProtocolFiles files = new(
        tableHelp: "Write the speed for each second.", audioHelp: "Write a countdown to each change of speed.");

    private readonly Option<double> walkSpeed = Number("--walk-speed", "KM/H", "", Usual.WalkSpeed);
    private readonly Option<double> runSpeed = Number("--run-speed", "KM/H", "", Usual.RunSpeed);
    private readonly Option<double> warmUp = Number("--warm-up", "SECONDS", "The first walk.", Usual.WarmUp);
    private readonly Option<double> run = Number("--run", "SECONDS", "", Usual.Run);
    private readonly Option<double> recovery = Number("--recovery", "SECONDS", "The second walk.", Usual.Recovery);
    private readonly RampOption ramp = new("a moderate running speed");

    public TreadmillCommand()
        : base(
            "treadmill",
            "Walk, run and walk again, for an impulse response.",
            example: "protocol treadmill --out plan.csv")
    {
        AddOptions([walkSpeed, runSpeed, ramp, warmUp, run, recovery, .. files.All, json]);
        SetAction(Run);
    }

    private static Treadmill Usual => new();

    private static Option<double> Number(string name, string unit, string description, double usual) =>
        new(name) { HelpName = unit, Description = description, DefaultValueFactory = _ => usual };

    private void Run(ParseResult parsed)
    {
        var found = ramp.Read(parsed, rates => rates.Channel is "speed" ? rates.ModerateStep : null);
        var protocol = new Treadmill
        {
            WalkSpeed = parsed.GetValue(walkSpeed),
            RunSpeed = found?.Level ?? parsed.GetValue(runSpeed),
            WarmUp = parsed.GetValue(warmUp),
            Run = parsed.GetValue(run),
            Recovery = parsed.GetValue(recovery),
        };
        var signals = new SignalSet { Channels = { protocol.Speed().ToSignal() } };
        var recoveryStart = protocol.WarmUp + protocol.Run;
        files.Write(
            parsed,
            writer => PlainTable.Write(writer, signals),
            () => CueTrack.Countdown(0, protocol.WarmUp, recoveryStart, protocol.Duration));
        json.Print(parsed, signals, _ => Terminal.Table(
            ["stage", "from (s)", "to (s)", "speed (km/h)"],
            [
                ["walk", "0", $"{protocol.WarmUp}", $"{protocol.WalkSpeed}"],
                ["run", $"{protocol.WarmUp}", $"{recoveryStart}", $"{protocol.RunSpeed}"],
                ["walk", $"{recoveryStart}", $"{protocol.Duration}", $"{protocol.WalkSpeed}"],
            ]));
    }
}

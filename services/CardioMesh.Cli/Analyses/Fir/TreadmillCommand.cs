using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Core.Signals;
using CardioMesh.Fir;
using CardioMesh.Formats;
using CardioMesh.V1;

namespace CardioMesh.Cli.Analyses.Fir;

/// <summary><c>protocol treadmill</c>.</summary>
internal sealed class TreadmillCommand : LeafCommand
{
    private const string Seconds = "SECONDS";

    private readonly JsonOption json = new();
    private readonly ProtocolFiles files = new(
        tableHelp: "Write the speed for each second.", audioHelp: "Write a countdown to each change of speed.");

    private readonly OptionBindings<Treadmill> flags = new OptionBindings<Treadmill>()
        .Number("--walk-speed", "KM/H", "Default: 3.", (protocol, speed) => protocol.WalkSpeed = speed)
        .Number("--run-speed", "KM/H", "Default: 8.", (protocol, speed) => protocol.RunSpeed = speed)
        .Number("--warm-up", Seconds, "The first walk. Default: 240.", (protocol, time) => protocol.WarmUp = time)
        .Number("--run", Seconds, "Default: 480.", (protocol, time) => protocol.Run = time)
        .Number("--recovery", Seconds, "The second walk. Default: 480.", (protocol, time) => protocol.Recovery = time);

    public TreadmillCommand()
        : base(
            "treadmill",
            "Walk, run and walk again, for an impulse response.",
            example: "protocol treadmill --out plan.csv")
    {
        AddOptions([.. flags.Options, .. files.All, json]);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var protocol = flags.Read(parsed);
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

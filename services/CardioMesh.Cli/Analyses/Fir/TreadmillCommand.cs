using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Core.Signals;
using CardioMesh.Fir;
using CardioMesh.Formats;
using CardioMesh.V1;

namespace CardioMesh.Cli.Analyses.Fir;

/// <summary><c>protocol treadmill</c>.</summary>
internal sealed class TreadmillCommand : Command
{
    private const string Seconds = "SECONDS";

    private readonly JsonOption json = new();
    private readonly Option<string> target = new("--out")
    {
        Description = "Write the speed for each second.",
        HelpName = "FILE.csv",
    };

    private readonly Option<string> audio = new("--audio")
    {
        Description = "Write a countdown to each change of speed.",
        HelpName = "FILE.wav",
    };

    private readonly OptionBindings<Treadmill> flags = new OptionBindings<Treadmill>()
        .Number("--walk-speed", "KM/H", "Default: 3.", (protocol, speed) => protocol.WalkSpeed = speed)
        .Number("--run-speed", "KM/H", "Default: 8.", (protocol, speed) => protocol.RunSpeed = speed)
        .Number("--warm-up", Seconds, "The first walk. Default: 240.", (protocol, time) => protocol.WarmUp = time)
        .Number("--run", Seconds, "Default: 480.", (protocol, time) => protocol.Run = time)
        .Number("--recovery", Seconds, "The second walk. Default: 480.", (protocol, time) => protocol.Recovery = time);

    public TreadmillCommand()
        : base(
            "treadmill",
            "Walk, run and walk again, for an impulse response.\nExample: cardiomesh protocol treadmill --out plan.csv")
    {
        foreach (var option in flags.Options.Concat([target, audio, json]))
        {
            Options.Add(option);
        }

        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var protocol = flags.Read(parsed);
        var signals = new SignalSet { Channels = { protocol.Speed().ToSignal() } };
        if (parsed.GetValue(target) is { } path)
        {
            AtomicFile.WriteText(OutputPath.Checked(target, path, []), writer => PlainTable.Write(writer, signals));
        }

        var recoveryStart = protocol.WarmUp + protocol.Run;
        if (parsed.GetValue(audio) is { } sound)
        {
            double[] changes = [0, protocol.WarmUp, recoveryStart, protocol.Duration];
            AtomicFile.Write(OutputPath.Checked(audio, sound, []), stream => CountdownAudio.Write(stream, changes));
        }

        if (parsed.GetValue(json))
        {
            JsonOption.Print(signals);
            return;
        }

        Terminal.Table(
            ["stage", "from (s)", "to (s)", "speed (km/h)"],
            [
                ["walk", "0", $"{protocol.WarmUp}", $"{protocol.WalkSpeed}"],
                ["run", $"{protocol.WarmUp}", $"{recoveryStart}", $"{protocol.RunSpeed}"],
                ["walk", $"{recoveryStart}", $"{protocol.Duration}", $"{protocol.WalkSpeed}"],
            ]);
    }
}

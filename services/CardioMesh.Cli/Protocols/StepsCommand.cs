using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.Formats;
using CardioMesh.V1;

namespace CardioMesh.Cli.Protocols;

/// <summary><c>protocol steps</c>.</summary>
internal sealed class StepsCommand : LeafCommand
{
    private readonly NumberListOption levels = new("--levels", "LOW,HIGH", "The two work rates. Default: 20,100.");
    private readonly RampOption ramp = new("the higher work rate");
    private readonly Option<bool> heavy =
        new("--heavy") { Description = "Take the ramp's heavy rate, and not its moderate one." };
    private readonly Option<string> channel =
        new("--channel") { HelpName = "NAME", Description = "What the levels are. Default: power, or the ramp's." };
    private readonly Option<int> repeats =
        new("--repeats") { HelpName = "N", Description = "The number of steps.", DefaultValueFactory = _ => 3 };
    private readonly Option<int> duration = new("--duration")
    {
        HelpName = "SECONDS",
        Description = "How long each level lasts.",
        DefaultValueFactory = _ => 360,
    };
    private readonly ProtocolFiles files = new(
        tableHelp: "Write the level in each second.", audioHelp: "Write a countdown to each change.");

    private readonly JsonOption json = new() { Description = "Print the level in each second as JSON." };

    public StepsCommand()
        : base(
            "steps",
            "Repeated steps from light to harder work, for kinetics.",
            example: "protocol steps --from-ramp ramp.json")
    {
        AddOptions([levels, ramp, heavy, channel, repeats, duration, .. files.All, json]);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var (count, seconds) = (parsed.GetValue(repeats), parsed.GetValue(duration));
        OptionCheck.Within("repeats", count, 1, 10);
        OptionCheck.Within("duration", seconds, 10, 1800, "s");
        var (name, low, high) = Levels(parsed);
        var stages = Enumerable.Range(0, 2 * count)
            .Select(stage => (Start: stage * seconds, Level: stage % 2 == 0 ? low : high)).ToList();
        var series = new Series(
            name,
            StandardChannels.UnitOf(name) ?? "",
            Interpolation.Grid(0, 1, stages.Count * seconds),
            [.. stages.SelectMany(stage => Enumerable.Repeat(stage.Level, seconds))]);
        var signals = new SignalSet { Channels = { series.ToSignal() } };
        files.Write(
            parsed,
            writer => PlainTable.Write(writer, signals),
            () => CueTrack.Countdown([.. stages.Select(stage => (double)stage.Start), stages.Count * seconds]));
        json.Print(parsed, signals, _ => Terminal.Table(
            ["from (s)", "to (s)", series.Unit is "" ? name : $"{name} ({series.Unit})"],
            [.. stages.Select(stage => new[] { $"{stage.Start}", $"{stage.Start + seconds}", $"{stage.Level}" })]));
        var onsets = stages.Where((_, index) => index % 2 == 1).Select(stage => stage.Start);
        Terminal.Note($"Analyse it with: cardiomesh kinetics FILE --onset {string.Join(',', onsets)}");
    }

    private (string Channel, double Low, double High) Levels(ParseResult parsed)
    {
        var found = ramp.Read(parsed, rates => parsed.GetValue(heavy) ? rates.HeavyStep : rates.ModerateStep);
        OptionCheck.Require(found is not null || !parsed.GetValue(heavy), "heavy", "--heavy needs --from-ramp.");
        var both = RampOption.Levels(parsed.GetValue(levels), found, lightWatts: 20) ?? [20, 100];
        OptionCheck.Require(
            both is [var low, var high] && low < high, "levels",
                $"The levels are {string.Join(',', both)}. Give --levels as LOW,HIGH, the lower first.");
        return (parsed.GetValue(channel) ?? found?.Channel ?? "power", both[0], both[1]);
    }
}

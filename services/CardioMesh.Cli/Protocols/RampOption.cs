using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Core;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Cli.Protocols;

/// <summary><c>--from-ramp</c>, which takes a protocol's higher level from an incremental test.</summary>
internal sealed class RampOption : Option<string>
{
    /// <summary>In km/h.</summary>
    private const double SlowWalk = 3;

    private static readonly JsonParser Parser = new(JsonParser.Settings.Default.WithIgnoreUnknownFields(true));

    public RampOption(string takes)
        : base("--from-ramp") =>
        (HelpName, Description) = ("FILE.json", $"Take {takes} from what ramp --json wrote, or from a stored result.");

    /// <summary>With a ramp, <c>--levels</c> may give the lower level alone. Null where neither is given.</summary>
    public static double[]? Levels(double[]? given, (string Channel, double Level)? ramp, double lightWatts) =>
        (given, ramp) switch
        {
            ([_, ..], null) => given,
            (_, null) => null,
            ([var low], var (_, high)) => [low, high],
            ([_, _, ..], _) =>
                throw RefusalException.BadOption("levels", "With --from-ramp, give --levels the lower level alone."),
            (_, var (channel, high)) => [channel is "speed" ? SlowWalk : lightWatts, high],
        };

    /// <returns>Null where the option is not given. Watts are whole, and speeds have one decimal.</returns>
    public (string Channel, double Level)? Read(ParseResult parsed, Func<RampWorkRates, Estimate?> choose)
    {
        if (parsed.GetValue(this) is not { } path)
        {
            return null;
        }

        var ramp = Load(path);
        if (ramp.WorkRates is not { } rates || choose(rates) is not { Value: > 0 } rate)
        {
            throw RefusalException.BadData(
                "NO_WORK_RATE", $"{path} has no such work rate, and its warnings say why. Give the levels yourself.");
        }

        if (ramp.ThresholdReading?.Confirmed != true)
        {
            Terminal.Note("warning: This work rate rests on a threshold that nobody has confirmed.");
        }

        return (rates.Channel, Math.Round(rate.Value, rates.Channel is "power" ? 0 : 1));
    }

    private static AnalyzeRampResponse Load(string path)
    {
        try
        {
            var json = File.ReadAllText(path);
            var ramp = Parser.Parse<Result>(json).Ramp ?? Parser.Parse<AnalyzeRampResponse>(json);
            if (ramp.PeakVo2 is not null)
            {
                return ramp;
            }
        }
        catch (Exception fault) when (fault is InvalidJsonException or InvalidProtocolBufferException)
        {
            // Refused below, like JSON of another kind.
        }

        throw RefusalException.BadData(
            "NOT_A_RAMP_RESULT",
            $"{path} is not the result of one incremental test. "
            + "Write it with: cardiomesh ramp FILE --json > ramp.json");
    }
}

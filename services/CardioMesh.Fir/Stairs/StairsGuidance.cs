using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Results;
using CardioMesh.Core.Signals;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Fir.Stairs;

/// <summary>Climb until the heart rate is over the zone, then descend until it is under it.</summary>
/// <remarks>
/// Options come checked and with their defaults. An unknown age gives a <see cref="RefusalException"/>.
/// </remarks>
public sealed class StairsGuidance(Limits limits)
{
    public const string Name = "stairs";

    /// <summary>Raise it whenever the same request could give another answer.</summary>
    public const int Version = 2;

    public const double MinAge = 1, MaxAge = 120;

    /// <summary>The first byte of a stored state. The second is 1 while climbing and 0 while descending.</summary>
    private const byte StateFormat = 1;

    /// <summary>A sensor that has lost contact reads 0 or wildly high, and must not send anyone up or down.</summary>
    private const double LowestHr = 25, HighestHr = 250;

    public GuideStairsResponse Guide(SignalSet? signals, StairsOptions options)
    {
        FillInMaxHr(options, signals?.Subject);
        var output = Follow(signals.Require(options.Channel, limits), options, ByteString.Empty);
        var response = new GuideStairsResponse
        {
            Cues = { output.Markers },
            DescendAbove = options.MaxHr * options.Upper / 100,
            ClimbBelow = options.MaxHr * options.Lower / 100,
            Options = options,
            Provenance = output.Provenance,
        };
        var notices = new Notices();
        if (output.Warnings is [var implausibleRates])
        {
            notices.Check("IMPLAUSIBLE_HEART_RATE", implausibleRates);
        }

        notices.AddTo(response);
        return response;
    }

    public LiveOutput Step(LiveInput input, StairsOptions options)
    {
        FillInMaxHr(options, input.Signals?.Subject);
        return Follow(
            input.Signals.Find(options.Channel, limits) ?? new Series(options.Channel, "", [], []),
            options,
            input.State);
    }

    private static void FillInMaxHr(StairsOptions options, SubjectAttributes? subject)
    {
        if (!options.HasMaxHr)
        {
            options.Age = (options.HasAge ? options.Age : subject?.Age) is >= MinAge and <= MaxAge and var age
                ? age
                : throw RefusalException.BadData(
                    "AGE_MISSING",
                    "The subject's age is not known, and the heart rate zone needs it. Give `age` or `max_hr`.");
            options.MaxHr = 205.8 - 0.685 * options.Age;
        }
    }

    private static LiveOutput Follow(Series heartRate, StairsOptions options, ByteString state)
    {
        var (upper, lower) = (options.MaxHr * options.Upper / 100, options.MaxHr * options.Lower / 100);
        var output = new LiveOutput
        {
            Provenance = new() { Algorithm = Name, AlgorithmVersion = Version, InputHash = InputHash.Of(heartRate) },
        };
        var climbing = Read(state);
        foreach (var (time, rate) in heartRate.Times.Zip(heartRate.Values).Where(sample => IsPlausible(sample.Second)))
        {
            var climb = climbing == false ? rate < lower : rate <= upper;
            if (climb != climbing)
            {
                output.Markers.Add(new Marker { Time = time, Label = climb ? StairCues.Climb : StairCues.Descend });
                climbing = climb;
            }
        }

        if (!heartRate.Values.All(IsPlausible))
        {
            output.Warnings.Add($"Heart rates outside {LowestHr} to {HighestHr} bpm were ignored. Check the sensor.");
        }

        output.State = climbing is { } up ? ByteString.CopyFrom(StateFormat, up ? (byte)1 : (byte)0) : ByteString.Empty;
        return output;
    }

    private static bool IsPlausible(double rate) => rate is >= LowestHr and <= HighestHr;

    private static bool? Read(ByteString state) => state.Span switch
    {
        [] => null,
        [StateFormat, <= 1 and var climbing] => climbing == 1,
        _ => throw RefusalException.BadData(
            "BAD_STATE",
            "The state is not one that this release of the stair guidance wrote. Send the previous step's, or none."),
    };
}

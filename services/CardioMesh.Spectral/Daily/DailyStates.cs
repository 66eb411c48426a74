using System.Security.Cryptography;
using System.Text;
using CardioMesh.Core;
using CardioMesh.Core.Results;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Spectral.Daily;

/// <summary>What one call hands to the next: sums of a fixed size, and a few numbers for each day.</summary>
internal static class DailyStates
{
    private const int Version = 1;
    private const int MaxWarnings = 20;

    /// <summary>No sum of real days comes near it, and sums of such numbers cannot overflow.</summary>
    private const double Largest = 1e30;

    /// <exception cref="RefusalException">It is damaged, or was made with other options.</exception>
    public static DailyState Read(ByteString bytes, DailyOptions options)
    {
        var shaping = new DailyOptions
        {
            Threshold = options.Threshold,
            Window = options.Window,
            SearchWindow = options.SearchWindow,
        };
        if (bytes.IsEmpty)
        {
            return new()
            {
                Version = Version,
                Options = shaping,
                Windows = { WindowLengths(options).Select(WindowTally.Empty) },
            };
        }

        var state = Parse(bytes);
        if (state is not { Version: Version, Options: { } earlier } || !IsWhole(state))
        {
            throw Bad("The state is damaged, or comes from a later release.");
        }

        shaping.Output = options.Output is "" ? earlier.Output : options.Output;
        return earlier.Equals(shaping)
            && state.Windows.Select(sums => sums.Window).SequenceEqual(WindowLengths(options))
            ? state
            : throw Bad("The state was made with another output, window or threshold.");
    }

    /// <summary>Adds the days of another state, as if their samples had come next.</summary>
    /// <exception cref="RefusalException">The two have different outputs.</exception>
    public static void Append(DailyState state, DailyState later)
    {
        if (state.Options.Output is not "" && state.Options.Output != later.Options.Output)
        {
            throw Bad("The states were made with different outputs.");
        }

        state.Options.Output = later.Options.Output;
        if (later.OutputUnit is not "")
        {
            SetOutputUnit(state, later.Options.Output, later.OutputUnit);
        }

        state.InputHash = Chain(state.InputHash, later.InputHash);
        state.Days.Add(later.Days);
        foreach (var (sums, more) in state.Windows.Zip(later.Windows))
        {
            new WindowTally(sums).Append(more);
        }

        Notices notices = [.. later.Notices.Take(MaxWarnings)];
        Histograms.Append(state.Histograms, later.Histograms, notices);
        Keep(notices, state);
        state.Warnings.Add([.. later.Warnings.Except(state.Warnings).Take(MaxWarnings - state.Warnings.Count)]);
    }

    /// <exception cref="RefusalException">Earlier days had another.</exception>
    public static void SetOutputUnit(DailyState state, string output, string unit) =>
        state.OutputUnit = state.OutputUnit is "" || state.OutputUnit == unit
            ? unit
            : throw RefusalException.BadData(
                "WRONG_UNIT", $"'{output}' is in {unit}, but was in {state.OutputUnit} on earlier days. Convert it.");

    /// <summary>Texts go in <c>warnings</c> too, which is all that an earlier release reads.</summary>
    public static void Keep(Notices notices, DailyState state)
    {
        foreach (var notice in notices.Except(state.Notices).ToList())
        {
            if (state.Warnings.Count < MaxWarnings && !state.Warnings.Contains(notice.Text))
            {
                state.Warnings.Add(notice.Text);
            }

            if (state.Warnings.Contains(notice.Text))
            {
                state.Notices.Add(notice);
            }
        }
    }

    public static string Chain(string earlier, string hash) =>
        earlier is "" ? hash : Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(earlier + hash)));

    private static DailyState? Parse(ByteString bytes)
    {
        try
        {
            return DailyState.Parser.ParseFrom(bytes);
        }
        catch (InvalidProtocolBufferException)
        {
            return null;
        }
    }

    private static bool IsWhole(DailyState state) =>
        state.Windows.All(WindowTally.IsWhole)
        && state.Histograms.All(
            histogram => histogram.BinWidth > 0 && histogram.Active.Count == histogram.Inactive.Count)
        && NumbersIn(state).All(number => number is >= 0 and < Largest);

    private static IEnumerable<double> NumbersIn(object? value) => value switch
    {
        double number => [number],
        long number => [number is >= 0 and <= int.MaxValue ? number : double.NaN],
        IMessage message => message.Descriptor.Fields.InDeclarationOrder()
            .SelectMany(field => NumbersIn(field.Accessor.GetValue(message))),
        System.Collections.IList list => list.Cast<object>().SelectMany(NumbersIn),
        _ => [],
    };

    private static RefusalException Bad(string why) =>
        RefusalException.BadData("BAD_STATE", $"{why} Send the days again from the first, without a state.");

    /// <summary>The window lengths to tally, in seconds, rising.</summary>
    private static IEnumerable<int> WindowLengths(DailyOptions options) =>
        options.SearchWindow ? Enumerable.Range(2, 9).Select(hundreds => 100 * hundreds) : [(int)options.Window];
}

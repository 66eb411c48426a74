using CardioMesh.Analyses.Fir;
using CardioMesh.Analyses.Kinetics;
using CardioMesh.Analyses.Ramps;
using CardioMesh.Analyses.Spectral;
using CardioMesh.Analyses.Tilt;
using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Gait;
using CardioMesh.Core.Protocols;
using CardioMesh.Core.Results;
using CardioMesh.Core.Signals;
using CardioMesh.Formats;
using CardioMesh.Tilt.Beats;
using CardioMesh.Tilt.Models;
using CardioMesh.V1;
using Google.Protobuf;
using Grpc.Core;

namespace CardioMesh.Analyses.Analyze;

/// <summary>
/// Finds which protocol a recording holds, and runs what suits it. Where an analysis can find its own protocol, its
/// answer or its refusal decides.
/// </summary>
internal sealed class Recognizer(FileContents file, AnalysisCall call)
{
    /// <summary>Seconds. No visit to a laboratory records for this long.</summary>
    private const double ShortestWear = 4 * 3600;

    /// <summary>A cart that is not wired to its ergometer still exports a power, which hardly moves.</summary>
    private const double LeastWatts = 10;

    /// <summary>Best first, as in the lists below.</summary>
    private static readonly string[] WorkRates = ["power", "speed"];

    private static readonly string[] Inputs = [.. WorkRates, "acc", "cadence"];
    private static readonly string[] Responses = ["vo2", "vo2_kg", "hhb", "hr"];
    private static readonly string[] Movement = ["acc", "vector_magnitude", "acc_x"];

    /// <summary>Those that it looks at, beside what the analyses themselves read.</summary>
    public static IEnumerable<string> Channels => [.. Inputs, .. Responses, "vector_magnitude"];

    /// <summary>Whether to leave out the analyses that only add to the main one.</summary>
    public bool MainOnly { get; init; }

    /// <summary>
    /// The more particular pattern goes first: a day or a PRBS also holds steps, and a tilt may hold a waveform.
    /// </summary>
    /// <exception cref="RefusalException">Nothing is recognised.</exception>
    public async Task<Recognition> RunAsync() =>
        await WearAsync()
        ?? await PseudorandomAsync()
        ?? await TiltAsync()
        ?? await RampAsync()
        ?? await StepsAsync()
        ?? await WaveformAsync()
        ?? throw NothingRecognised();

    private async Task<Recognition?> WearAsync()
    {
        var seconds = Movement.Max(Duration);
        return seconds < ShortestWear
            ? null
            : new($"{seconds / 3600:0} hours of daily wear", await TryAsync(new DailyDefinition(), new DailyOptions()));
    }

    private async Task<Recognition?> PseudorandomAsync()
    {
        if (Responses.FirstOrDefault(Has) is not { } output)
        {
            return null;
        }

        foreach (var name in Inputs)
        {
            if (InputNamed(name) is not { Count: > 0 } input
                || SequenceIn(input) is not { Bouts.Count: > 0 } found)
            {
                continue;
            }

            var words = $"a {found.Protocol.Name.ToUpperInvariant()} in {name}: "
                + $"{Counted(found.Bouts.Sum(bout => bout.Periods), "period")} of {found.Protocol.Period:0} s"
                + (found.Bouts.Count > 1 ? $", in {found.Bouts.Count} bouts" : "");
            var mng = await TryAsync(new MngDefinition(), new MngOptions { Input = name, Output = output });

            // A gain for each g of hip movement means little, and the walks often lie between other activities.
            return WorkRates.Contains(name) && !MainOnly
                ? new(words, mng, await TryAsync(new FirDefinition(), new FirOptions { Input = name, Output = output }))
                : new(words, mng);
        }

        return null;
    }

    private async Task<Recognition?> TiltAsync()
    {
        if (!TableInputs.All.Any(Has))
        {
            return null;
        }

        var tilt = await TryAsync(new TiltDefinition(), new TiltOptions());
        var moved = (tilt.Response as IdentifyTiltResponse)?.Options.Input;
        return tilt.Refusal?.Reason is "INPUT_NEVER_MOVES"
            ? null
            : new(moved is null ? "a tilt-table test" : $"a tilt-table test, in which {moved} moves", tilt);
    }

    private async Task<Recognition?> RampAsync()
    {
        if (!Has("vo2") || !IsRamp("vo2"))
        {
            return null;
        }

        var ramp = await TryAsync(new RampDefinition(), new RampOptions());
        var isStep = Notices.Of(ramp.Response).Exists(notice => notice.Code is "NOT_INCREMENTAL");
        return isStep ? null : new("an incremental test", ramp);
    }

    private async Task<Recognition?> StepsAsync()
    {
        // Heart rate also steps when a person stands up or is startled.
        if (Responses.FirstOrDefault(Has) is not { } channel
            || (channel is "hr" && !WorkRates.Any(Has))
            || (channel is not "vo2" && IsRamp(channel)))
        {
            return null;
        }

        var fit = await FitAsync(channel is "hhb" ? "turning-point" : "");

        // Sparse samples show no turning point.
        fit = fit.Refusal?.Reason is "NO_BREAK" ? await FitAsync("") : fit;
        return fit switch
        {
            { Refusal.Reason: "NO_ONSET" } => null,
            { Response: FitKineticsResponse { Options.Onsets: var onsets, OnsetSource: var source } } => new(
                $"{Counted(onsets.Count, "step")} in work rate, at "
                + $"{string.Join(", ", onsets.Take(10).Select(time => $"{time:0.#}"))}"
                + $"{(onsets.Count > 10 ? ", ..." : "")} s, found from {source}",
                fit),
            _ => new("a step test", fit),
        };

        Task<Attempt> FitAsync(string startRule) => TryAsync(
            new KineticsDefinition(), new KineticsOptions { Channel = channel, Model = "auto", StartRule = startRule });
    }

    private async Task<Recognition?> WaveformAsync() => Has(Waveform.DefaultChannel)
        ? new("a blood pressure waveform", await TryAsync(new BeatsDefinition(), new BeatsOptions()))
        : null;

    /// <summary>A large slow component can pass for a ramp, so power has a say. Speed leaves out the grade.</summary>
    private bool IsRamp(string response) =>
        RampShape.IsIn(file.Signals.Require(response, call.Limits))
        && (file.Signals.Find("power", call.Limits) is not { } power
            || power.Values.Max() - power.Values.Min() < LeastWatts
            || RampShape.IsIn(power));

    private RefusalException NothingRecognised()
    {
        const string None = "No ramp, steps, PRBS, PRTS, tilt, pressure waveform or day of wear was recognised.";
        return RefusalException.BadData("PROTOCOL_NOT_RECOGNISED", Responses.FirstOrDefault(Has) switch
        {
            null => $"{None} There is no channel {string.Join(", ", Responses)} or bp.\n"
                + "If a column holds one, name it with --map.",
            not "vo2" and var response when IsRamp(response) =>
                $"This looks like a ramp or an incremental test, since {response} climbs steadily to its peak. "
                + "Its analysis needs vo2 in mL/min.\nIf it is a step, run kinetics and give `onsets`.",
            _ => $"{None}\nRun an analysis by its name and say what was done: "
                + "kinetics with `onsets`, or tilt with `angles` and `events`.",
        });
    }

    /// <summary>A fault of the data is the analysis's answer. Any other is thrown, for a plan to retry.</summary>
    private async Task<Attempt> TryAsync(IAnalysisDefinition analysis, IMessage options)
    {
        if (call.OwnOptions?.OptionsCase == analysis.Kind && call.OwnOptions.Options() is { } own)
        {
            options.CopyFields(own, own.SetFields());
        }

        try
        {
            return new(analysis, options, await analysis.AnalyzeAsync(file, options, call));
        }
        catch (RefusalException refusal) when (refusal.Code is StatusCode.InvalidArgument)
        {
            return new(analysis, options, null, refusal);
        }
        catch (RpcException failed) when (
            failed.StatusCode is StatusCode.InvalidArgument && failed.RefusalReason() is { } reason)
        {
            return new(analysis, options, null, RefusalException.BadData(reason, failed.Status.Detail));
        }
    }

    private FoundProtocol? SequenceIn(Series input)
    {
        var first = Math.Floor(input.Times[0]);
        var count = Math.Floor(input.Times[^1]) - first + 1;
        call.Limits.CheckAnalysisSamples(count);
        var seconds = Resampler.AntiAliased.Resample(input, new(first, Step: 1, (int)count));
        return ProtocolSearch.Find(seconds, first, period: null, call.Options.CancellationToken);
    }

    private Series? InputNamed(string name) => name is "acc" && !Has(name)
        ? RawAxes.Find(file.Signals, call.Limits)?.HipAcceleration()
        : file.Signals.Find(name, call.Limits);

    private IEnumerable<Signal> Named(string name) =>
        file.Signals.Channels.Where(signal => signal.Values.Count > 0 && signal.IsSelectedBy(name));

    private bool Has(string name) => Named(name).Any();

    /// <summary>Over every source, and whatever the order of the samples.</summary>
    private double Duration(string name)
    {
        var times = Named(name).SelectMany(signal => Enumerable.Range(0, signal.Values.Count).Select(signal.TimeAt));
        return Has(name) ? times.Max() - times.Min() : 0;
    }

    private static string Counted(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";
}

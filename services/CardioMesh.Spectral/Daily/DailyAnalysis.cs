using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Results;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Spectral.Daily;

/// <summary>Gain and activity over unsupervised days. The response depends on the request alone.</summary>
public sealed class DailyAnalysis(Limits limits)
{
    public const string Name = "daily";

    /// <summary>Raise it whenever the same request could give another answer.</summary>
    public const int Version = 2;

    public const int SecondsPerDay = 86_400;

    /// <summary>The points by which daily MNG exceeded that of a PRTS in Beltrame's thesis.</summary>
    private const double PrtsShift = 16;

    /// <param name="options">The request's, checked and with their defaults.</param>
    /// <exception cref="RefusalException">A state is wrong, or a channel cannot serve.</exception>
    public AnalyzeDailyResponse Analyze(
        AnalyzeDailyRequest request, DailyOptions options, CancellationToken cancellation)
    {
        OptionCheck.Require(double.IsFinite(request.PartStart), "part_start", "`part_start` must be a finite time.");
        var state = DailyStates.Read(request.State, options);
        foreach (var further in request.FurtherStates.Where(further => !further.IsEmpty))
        {
            cancellation.ThrowIfCancellationRequested();
            DailyStates.Append(state, DailyStates.Read(further, options));
        }

        if (request.Signals is not null || request.FurtherStates.All(further => further.IsEmpty))
        {
            AddDays(state, request, options, cancellation);
        }

        options.Output = state.Options.Output;
        return Respond(state, options);
    }

    private void AddDays(
        DailyState state, AnalyzeDailyRequest request, DailyOptions options, CancellationToken cancellation)
    {
        var channels = DailyChannels.Of(request.Signals, options, state, request.HasPartStart, limits);
        state.Options.Output = channels.OutputName;
        state.InputHash = DailyStates.Chain(state.InputHash, InputHash.Of(channels.All));

        var windows = state.Windows.Select(sums => new WindowTally(sums)).ToList();
        var from = request.HasPartStart ? request.PartStart : double.NegativeInfinity;
        foreach (var day in Day.Split(channels, from, options, limits))
        {
            cancellation.ThrowIfCancellationRequested();
            state.Days.Add(ActivityTally.Of(day, channels, options.Threshold));
            Histograms.Add(state.Histograms, day, channels, options.Threshold);
            foreach (var tally in channels.ShowsDynamics ? windows : [])
            {
                tally.Add(day.Of(channels.Input), day.Of(channels.Output), options.Threshold);
            }
        }
    }

    private static AnalyzeDailyResponse Respond(DailyState state, DailyOptions options)
    {
        var windows = state.Windows.Select(sums => new WindowTally(sums)).ToList();
        var chosen = windows.FindLast(tally => tally.Counts.Min() > 0) ?? windows[0];
        var response = new AnalyzeDailyResponse
        {
            Window = chosen.Length,
            WindowCount = chosen.WindowCount,
            Frequencies = { chosen.Frequencies() },
            Activity = ActivityTally.Sum(state.Days),
            Days = { state.Days },
            Histograms = { state.Histograms },
            OutputUnit = state.OutputUnit,
            Warnings = { state.Warnings },
            Quality = new() { Notices = { state.Notices } },
            Options = options,
            Provenance = new() { Algorithm = Name, AlgorithmVersion = Version, InputHash = state.InputHash },
            State = state.ToByteString(),
        };
        if (options.SearchWindow)
        {
            response.WindowSearch.Add(
                windows.Select(tally => new WindowTrial { Window = tally.Length, Counts = { tally.Counts } }));
        }

        var notices = new Notices();
        DailyGain.AddTo(response, chosen, notices);
        if (options.PrtsShift && response.Mng is { } mng)
        {
            response.MngAsPrts = new Estimate { Value = mng.Value - PrtsShift, Unit = mng.Unit };
            notices.Note(
                "PRTS_SHIFT",
                $"The shift of {PrtsShift} points is the mean of 13 people in one study, and is not exact for anyone.");
        }
        else if (options.PrtsShift)
        {
            notices.Check("OPTION_IGNORED", "`prts_shift` was ignored, because there is no MNG to shift.");
        }

        notices.AddTo(response);
        return response.WindowCount > 0 ? response.WarnIfPredicted(options.Output) : response;
    }
}

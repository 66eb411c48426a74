using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Results;
using CardioMesh.Core.Signals;
using CardioMesh.Kinetics.Onsets;
using CardioMesh.Kinetics.Preparation;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Kinetics;

/// <summary>One repeat of the step.</summary>
/// <param name="Onset">Seconds from the start of its own recording.</param>
/// <param name="Recording">Its label, where there are several.</param>
/// <param name="Shift">Added to its samples' indices, so that those of two recordings lie far apart.</param>
internal sealed record Repeat(double Onset, KineticsInput Input, string Recording, int Shift);

/// <summary>The repeats that a request holds, in one recording or in several.</summary>
internal sealed class Steps
{
    private const int MaxRecordings = 100;

    private readonly List<string> sources = [];
    private readonly List<KineticsInput> inputs = [];

    /// <param name="options">They take the onsets of all the repeats, and the duration that all of them have.</param>
    public Steps(
        IReadOnlyList<KineticsRecording> recordings,
        KineticsOptions options,
        Limits limits,
        Notices warnings,
        CancellationToken cancellation)
    {
        OptionCheck.Require(
            recordings.Count <= MaxRecordings, "recordings", $"Pool at most {MaxRecordings} recordings.");
        var (given, shift) = (options.Clone(), 0);
        foreach (var recording in recordings)
        {
            var (input, own, ownWarnings) =
                (new KineticsInput(recording.Signals, limits), given.Clone(), new Notices());
            try
            {
                var series = input.Require(own.Channel);
                limits.CheckAnalysisSamples((double)shift + series.Count);
                var source = own.Onsets.Count > 0
                    ? "given"
                    : OnsetSearch.FillIn(own, input, series, limits, ownWarnings, cancellation);
                var repeats = Exclusions.Spare(own, series, ownWarnings);
                CheckUnit(series, own.Channel);
                Repeats.AddRange(repeats.Select(onset => new Repeat(onset, input, recording.Label, shift)));
                (options.Duration, shift) = (Math.Min(options.Duration, own.Duration), shift + series.Count + 10_000);
                sources.Add(source);
                inputs.Add(input);
            }
            catch (RefusalException refusal) when (recordings.Count > 1 && refusal.Code is StatusCode.InvalidArgument)
            {
                ownWarnings.Check("RECORDING_LEFT_OUT", $"It was left out. {refusal.Message}");
            }

            foreach (var notice in ownWarnings)
            {
                warnings.Add(
                    recordings.Count == 1 ? notice : new(notice) { Text = $"{recording.Label}: {notice.Text}" });
            }
        }

        options.Onsets.Clear();
        options.Onsets.Add(
            Repeats.Count > 0 ? Repeats.Select(repeat => repeat.Onset) : throw Refusals.NoRepeat(warnings));
    }

    public List<Repeat> Repeats { get; } = [];

    /// <summary>What gave the onsets.</summary>
    public string Source => string.Join(" and ", sources.Distinct());

    /// <summary>The samples of the channels that have been read so far.</summary>
    public double SampleCount => inputs.SelectMany(input => input.Read).Sum(series => (double)series.Count);

    public string Hash => InputHash.Of(inputs.SelectMany(input => input.Read));

    /// <summary>Whether every repeat's recording has the channel.</summary>
    public bool Have(string channel) => inputs.TrueForAll(input => input.Find(channel) is not null);

    private void CheckUnit(Series series, string channel)
    {
        if (inputs is [var first, ..] && first.Require(channel).Unit != series.Unit)
        {
            throw RefusalException.BadData(
                "WRONG_UNIT", $"'{channel}' is in {series.Unit} here, and in {first.Require(channel).Unit} before.");
        }
    }
}

using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Results;
using CardioMesh.Core.Signals;
using CardioMesh.Gateway.Operations;
using CardioMesh.Storage;
using CardioMesh.Storage.Schedules;
using CardioMesh.Subjects;
using CardioMesh.V1;
using Google.Protobuf;
using Grpc.Core;

namespace CardioMesh.Gateway.Cohorts;

/// <summary>
/// Adds a rule to a study's closed recordings and waits for the results. Setting a rule twice changes nothing, so a run
/// that is cut short can start again. Only a few analyses are due at once, which leaves room for those of open visits.
/// </summary>
internal sealed class Reanalysis(
    StudyReader reader,
    SubjectGrains grains,
    DueAnalysisStore dueAnalyses,
    OperationStore operations,
    IEnumerable<IPlannedAnalysis> analyses,
    TimeProvider clock) : IOperationKind
{
    public const string Name = "reanalyze-study";

    private const int AtOnce = 8;
    private const int MaxWarnings = 20;

    public string Kind => Name;

    public async Task<IMessage> RunAsync(
        string name, ByteString request, Action<double, string> report, CancellationToken cancellationToken)
    {
        var asked = ReanalyzeStudyRequest.Parser.ParseFrom(request);
        var summary = new ReanalysisSummary { Rule = asked.Rule.Id };
        var chosen = await ChooseAsync(asked, summary, cancellationToken);
        var (caller, done) = (await operations.CreatorOfAsync(name), 0);
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = AtOnce, CancellationToken = cancellationToken };
        await Parallel.ForEachAsync(chosen, parallel, async (recording, token) =>
        {
            var failure = await AnalyzeAsync(recording, asked.Rule, caller, token);
            lock (summary)
            {
                summary.FailureCount += failure is null ? 0 : 1;
                summary.Warnings.Add(
                    failure is not null && summary.Warnings.Count < MaxWarnings ? [$"{recording}: {failure}"] : []);
                report((double)++done / chosen.Count, $"{done:N0} of {chosen.Count:N0} recordings analysed");
            }
        });
        summary.RecordingCount = chosen.Count;
        return summary;
    }

    /// <summary>
    /// Results are told apart by their rule's id, so one id must never stand for two sets of options.
    /// </summary>
    public static void RequireFreeId(Plan? plan, Rule rule)
    {
        if (plan?.Rules.Any(planned => planned.Id == rule.Id && !planned.IsSameAs(rule)) == true)
        {
            throw RefusalException.BadOption("rule.id", $"A different rule has the id '{rule.Id}'. Choose a new one.");
        }
    }

    private static bool Has(Recording recording, string channel) =>
        recording.Sources.Any(
            source => !source.Retracted
                && source.Channels.Any(extent => ChannelSelection.Selects(channel, source.Id, extent.Name)));

    private async Task<List<ResourceName>> ChooseAsync(
        ReanalyzeStudyRequest asked, ReanalysisSummary summary, CancellationToken cancellationToken)
    {
        var options = asked.Rule.Analysis;
        var needed = analyses.Single(analysis => analysis.Kind == options.OptionsCase).Channels(options).Required;
        var (study, site) = (ResourceName.ParseStudy(asked.Parent), asked.Site == "" ? null : asked.Site);
        var chosen = new List<ResourceName>();
        await foreach (var recording in reader.RecordingsAsync(study, site, cancellationToken))
        {
            if (asked.RecordingId != "" && recording.Name.Split('/')[^1] != asked.RecordingId)
            {
                continue;
            }

            RequireFreeId(recording.Plan, asked.Rule);
            if (recording.CloseTime is null)
            {
                summary.OpenCount++;
            }
            else if (!needed.All(channel => Has(recording, channel)))
            {
                summary.UnsuitableCount++;
            }
            else
            {
                chosen.Add(ResourceName.ParseRecording(recording.Name));
            }
        }

        return chosen;
    }

    /// <returns>Why the recording has no answer, or null if it has one.</returns>
    private async Task<string?> AnalyzeAsync(
        ResourceName recording, Rule rule, string caller, CancellationToken cancellationToken)
    {
        try
        {
            await grains.CallAsync(recording, grain => grain.SetRuleAsync($"{recording}", rule, caller));
        }
        catch (RefusalException refusal) when (refusal.Code != StatusCode.Unavailable)
        {
            // Its plan is full, or its subject has just been erased.
            return refusal.Message;
        }

        for (var pause = 20; await dueAnalyses.CountAsync(recording) > 0; pause = Math.Min(2 * pause, 500))
        {
            await Task.Delay(TimeSpan.FromMilliseconds(pause), clock, cancellationToken);
        }

        var last = await reader.CurrentResultsAsync(recording, site: null, cancellationToken)
            .Select(stored => stored.Result)
            .Where(result => result.Rule.Id == rule.Id)
            .OrderBy(ResultFields.RankOf)
            .LastOrDefaultAsync(cancellationToken);
        return last is null ? "The recording ends before the rule's trigger." : last.Failure?.Message;
    }
}

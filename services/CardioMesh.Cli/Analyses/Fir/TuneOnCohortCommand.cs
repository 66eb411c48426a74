using System.CommandLine;
using CardioMesh.Fir;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Cli.Analyses.Fir;

internal sealed class TuneOnCohortCommand : TuningCommand<TuneFirOnCohortRequest>
{
    private readonly CohortInput cohort;

    public TuneOnCohortCommand()
        : base(
            "cohort",
            "Choose the decay that fits most recordings best.",
            example: "cohort stairs/ --input direction",
            new OptionBindings<TuneFirOnCohortRequest>()
                .Numbers(
                    "--decays",
                    "LAMBDA,...",
                    "Per step. Default: five from 0.9975 to 0.999.",
                    (o, all) => o.Decays.Add(all))
                .Number(
                    "--min-fit",
                    "PERCENT",
                    "A worse fit has no vote. Default: 60.",
                    (o, fit) => o.MinFitPercent = fit)) =>
        cohort = new CohortInput(this);

    protected override async Task<IMessage> AnswerAsync(
        TuneFirOnCohortRequest request,
        ParseResult parsed,
        FirService.FirServiceClient? remote,
        CancellationToken cancellation)
    {
        (request.Options, var recordings, var warnings) = cohort.Read(parsed, cancellation);
        request.Recordings.Add(recordings);
        var response = remote is null
            ? new FirAnalysis(Settings.Limits).TuneOnCohort(request, cancellation)
            : await remote.TuneFirOnCohortAsync(request, cancellationToken: cancellation);
        response.Warnings.Add(warnings);
        return response;
    }
}

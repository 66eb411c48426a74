using System.CommandLine;
using CardioMesh.Fir;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Cli.Analyses.Fir;

internal sealed class CompareTuningsCommand : TuningCommand<CompareFirTuningsRequest>
{
    private const string Tuning = "simulation|stairs|likelihood|DECAY";

    private readonly CohortInput cohort;

    public CompareTuningsCommand()
        : base(
            "compare",
            "Test whether one tuning fits a cohort better than another.",
            example: "compare treadmill/ --input speed --first simulation --second 0.998",
            new OptionBindings<CompareFirTuningsRequest>()
                .Text("--first", Tuning, "Default: simulation.", (o, tuning) => o.First = tuning)
                .Text("--second", Tuning, "Default: stairs.", (o, tuning) => o.Second = tuning)
                .Number(
                    "--recovery",
                    "SECONDS",
                    "The onset's end. Default: when the input falls.",
                    (o, s) => o.Recovery = s)) =>
        cohort = new CohortInput(this);

    protected override async Task<IMessage> AnswerAsync(
        CompareFirTuningsRequest request,
        ParseResult parsed,
        FirService.FirServiceClient? remote,
        CancellationToken cancellation)
    {
        (request.Options, var recordings, var warnings) = cohort.Read(parsed, cancellation);
        request.Recordings.Add(recordings);
        var response = remote is null
            ? new FirAnalysis(Settings.Limits).CompareTunings(request, cancellation)
            : await remote.CompareFirTuningsAsync(request, cancellationToken: cancellation);
        response.Warnings.Add(warnings);
        return response;
    }
}

using System.CommandLine;
using CardioMesh.Analyses.Fir;
using CardioMesh.Analyses.Options;
using CardioMesh.Cli.Files;
using CardioMesh.Core.Results;
using CardioMesh.Reports;
using CardioMesh.Server;
using CardioMesh.V1;
using Google.Protobuf;
using Grpc.Core;

namespace CardioMesh.Cli.Analyses;

internal sealed class TuneBySimulationCommand() : ReportCommand<TuneFirBySimulationResponse>(
    "simulation",
    "Choose the scale and decay that best recover simulated first-order systems.",
    example: "fir-tune simulation --decays 0.95,0.97,0.987",
    SimulationTuningOptionSet.Instance)
{
    protected override async Task<TuneFirBySimulationResponse> AnswerAsync(
        ParseResult parsed, CallInvoker services, CallOptions call) =>
        await new FirService.FirServiceClient(services)
            .TuneFirBySimulationAsync(Read<TuneFirBySimulationRequest>(parsed), call);

    protected override Report Describe(TuneFirBySimulationResponse response) => SimulationTuningReport.Of(response);
}

/// <summary>A tuning on files or cohort folders, with the options for fitting each recording.</summary>
internal abstract class FirCohortCommand<TResponse> : ReportCommand<TResponse>
    where TResponse : IMessage
{
    private readonly Argument<string[]> paths = FileBatch.Argument("The recordings, or a cohort's folder.");
    private readonly OptionFlags fit =
        new(FirOptionSet.Instance, one => !FirOptionSet.NotForCohorts.Contains(one.Name));
    private readonly ReadingOptions reading = new();

    protected FirCohortCommand(string name, string description, string example, IOptionSet request)
        : base(name, description, example, request)
    {
        Add(paths);
        AddOptions([.. fit.All, .. reading.All]);
    }

    protected abstract AsyncUnaryCall<TResponse> Call(
        ParseResult parsed, FirService.FirServiceClient service, FirCohortFiles cohort, CallOptions call);

    protected override async Task<TResponse> AnswerAsync(ParseResult parsed, CallInvoker services, CallOptions call)
    {
        var cohort = new FirCohortFiles((FirOptions)fit.Read(parsed), Settings.Limits);
        cohort.Read(parsed.GetRequiredValue(paths), path => reading.Read(parsed, path, call.CancellationToken));
        var response = await Call(parsed, new(services), cohort, call);
        ResultFields.Warnings(response).Add(cohort.Warnings);
        return response;
    }
}

internal sealed class TuneOnCohortCommand() : FirCohortCommand<TuneFirOnCohortResponse>(
    "cohort",
    "Choose the decay that fits most recordings best.",
    example: "fir-tune cohort stairs/ --input direction",
    CohortTuningOptionSet.Instance)
{
    protected override AsyncUnaryCall<TuneFirOnCohortResponse> Call(
        ParseResult parsed, FirService.FirServiceClient service, FirCohortFiles cohort, CallOptions call) =>
        service.TuneFirOnCohortAsync(
            new(Read<TuneFirOnCohortRequest>(parsed)) { Options = cohort.Options, Recordings = { cohort.Recordings } },
            call);

    protected override Report Describe(TuneFirOnCohortResponse response) => CohortTuningReport.Of(response);
}

internal sealed class CompareTuningsCommand() : FirCohortCommand<CompareFirTuningsResponse>(
    "compare",
    "Test whether one tuning fits a cohort better than another.",
    example: "fir-tune compare treadmill/ --input speed --first simulation --second 0.998",
    TuningComparisonOptionSet.Instance)
{
    protected override AsyncUnaryCall<CompareFirTuningsResponse> Call(
        ParseResult parsed, FirService.FirServiceClient service, FirCohortFiles cohort, CallOptions call) =>
        service.CompareFirTuningsAsync(
            new(Read<CompareFirTuningsRequest>(parsed))
            {
                Options = cohort.Options,
                Recordings = { cohort.Recordings },
            },
            call);

    protected override Report Describe(CompareFirTuningsResponse response) => TuningComparisonReport.Of(response);
}

using System.CommandLine;
using CardioMesh.Analyses.Tilt;
using CardioMesh.Cli.Files;
using CardioMesh.Reports;
using CardioMesh.Server;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Cli.Analyses;

internal sealed class TiltSummaryCommand : ReportCommand<SummarizeTiltResponse>
{
    private readonly Argument<string[]> files =
        FileBatch.Argument("For each subject, a file of what tilt --json printed.");

    public TiltSummaryCommand()
        : base(
            "tilt-summary",
            "Gather tilt models into each subject's matrix of gains, and test them over the cohort.",
            example: "tilt-summary s01.json s02.json --report cohort.html") => Add(files);

    protected override async Task<SummarizeTiltResponse> AnswerAsync(
        ParseResult parsed, CallInvoker services, CallOptions call)
    {
        var warnings = new List<string>();
        var subjects = parsed.GetRequiredValue(files).Select(path => SavedModels.Read(path, Settings.Limits, warnings));
        var response = await new TiltService.TiltServiceClient(services)
            .SummarizeTiltAsync(new() { Subjects = { subjects } }, call);
        response.Warnings.Add(warnings);
        return response;
    }

    protected override Report Describe(SummarizeTiltResponse response) => TiltSummaryReport.Of(response);

    protected override IEnumerable<ReportTable> Summarize(SummarizeTiltResponse response) => response.Subjects
        .SelectMany(one => TiltTables.SignChanges(one).Select(ReportTable.Line).Prepend(TiltTables.Matrix(one)))
        .Concat(response.Conditions.Count > 0 ? [TiltTables.Conditions(response)] : []);
}

using CardioMesh.Analyses.Options;
using CardioMesh.Core.Analyses;
using CardioMesh.Formats;
using CardioMesh.Reports;
using CardioMesh.Spectral;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Analyses.Spectral;

/// <summary>It needs several subjects, so neither a plan nor the console's single upload can run it.</summary>
public sealed class LinearityDefinition() : AnalysisDefinition<MngOptions, AssessLinearityResponse>(new(
    LinearityAnalysis.Name,
    "Linearity",
    "Test whether a cohort's normalised gains move together.",
    "linearity tests/*.csv --harmonics 2-6")), IPooledAnalysis
{
    public override OptionSet<MngOptions> Options => MngOptionSet.Instance;

    public string FilesHelp => "One PRBS or PRTS test for each subject.";

    public FilePool StartPool(IMessage options, AnalysisCall call)
    {
        var (client, cohort) = (new SpectralService.SpectralServiceClient(call.Invoker), new AssessLinearityRequest());
        return new(AddAsync, async () => await client.AssessLinearityAsync(cohort, call.Options));

        async Task<IEnumerable<string>> AddAsync(string name, FileContents file)
        {
            var test = await client.ComputeMngAsync(
                new() { Signals = file.Signals, Options = (MngOptions)options }, call.Options);
            cohort.Subjects.Add(new SubjectHarmonics { Harmonics = { test.Harmonics } });
            return test.Warnings.Select(warning => $"{name}: {warning}");
        }
    }

    protected override Task<AssessLinearityResponse> CallAsync(
        SignalSet signals, MngOptions given, AnalysisCall call) => throw LinearityAnalysis.TooFewSubjects(1);

    protected override Report Describe(AssessLinearityResponse response, SignalSet? signals) =>
        LinearityReport.Of(response);

    protected override IEnumerable<ReportTable> Summarize(AssessLinearityResponse response) =>
        [MngTables.Linearity(response) with { Title = $"Normalised gains over {response.SubjectCount} subjects" }];

    protected override IEnumerable<ResultRow> Rows(AssessLinearityResponse response) => SpectralView.Rows(response);
}

using System.CommandLine;
using CardioMesh.Analyses.Prediction;
using CardioMesh.Cli.Output;
using CardioMesh.Formats;
using CardioMesh.Server;
using CardioMesh.V1;

namespace CardioMesh.Cli.Vo2;

internal sealed class ValidateCommand : CohortCommand
{
    private readonly ReportOptions reportOptions = new();
    private readonly OutputOption csv = new("--csv", "FILE.csv", "Write the scores, by subject and intensity.");

    public ValidateCommand()
        : base("validate", "Score a kind of model on subjects that it was not trained on.", "vo2 validate cohort/")
    {
        AddOptions([.. reportOptions.All, csv]);
    }

    protected override async Task RunAsync(
        ParseResult parsed, TrainingCohort cohort, Vo2TrainingOptions options, CancellationToken cancellation)
    {
        var table = csv.Read(parsed, cohort.Inputs);
        var reports = reportOptions.Read(parsed, [cohort.Folder]);
        var request = new ValidateVo2Request
        {
            Recordings = { cohort.Recordings },
            Options = options,
            IncludeTraces = reports is not null,
        };
        using var channel = Server.Connect(parsed);
        var validation = await WithProgressAsync(async () => channel is null
            ? new ModelTraining(Settings.Limits, Report).Validate(request, cancellation)
            : await new PredictionService.PredictionServiceClient(channel)
                .ValidateVo2Async(request, cancellationToken: cancellation));
        validation.Warnings.Add(cohort.Warnings);
        OptionFlags.VocabularyOf(parsed).Reword(validation);
        reports?.Add(cohort.Folder, Vo2ValidationReport.Of(validation).About(validation));
        validation.Traces.Clear();
        Json.Print(parsed, validation, Print);
        reports?.Write();
        if (table is not null)
        {
            AtomicFile.WriteText(table, writer => PredictionView.WriteScores(writer, validation));
        }
    }

    private static void Print(Vo2Validation validation)
    {
        Terminal.Line($"{validation.Options.Model} on {string.Join(", ", validation.Options.Features)}");
        Terminal.Line();
        Terminal.Tables(Vo2Tables.Of(validation));
        Terminal.Warnings(validation.Warnings);
    }
}

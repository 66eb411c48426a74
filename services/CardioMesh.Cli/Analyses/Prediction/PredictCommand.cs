using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Core;
using CardioMesh.Formats;
using CardioMesh.Prediction;
using CardioMesh.Prediction.Models;
using CardioMesh.Reports.Prediction;
using CardioMesh.V1;
using Google.Protobuf.Collections;
using Grpc.Core;

namespace CardioMesh.Cli.Analyses.Prediction;

internal sealed class PredictCommand : AnalysisCommand<PredictCommand.Job, PredictVo2Response>, IPlannableCommand
{
    private readonly OptionBindings<PredictionOptions> flags;
    private readonly OptionBindings<SubjectAttributes> attributes;
    private readonly OutputOption output;

    public PredictCommand()
        : this(
            PredictionFlags.Prediction(),
            PredictionFlags.Attributes(),
            new("--out", "FILE.csv", "Write the predicted channels as a plain table."))
    {
    }

    private PredictCommand(
        OptionBindings<PredictionOptions> flags, OptionBindings<SubjectAttributes> attributes, OutputOption output)
        : base(
            "predict",
            "Predict VO2 from a recording of wearables.",
            example: "vo2 predict walk.csv --mass 75 --out vo2.csv",
            [.. flags.Options, .. attributes.Options, output]) =>
        (this.flags, this.attributes, this.output) = (flags, attributes, output);

    public IEnumerable<Option> AnalysisOptions => flags.Options;

    public Analysis ToAnalysis(ParseResult parsed) =>
        new() { Prediction = PredictionDefaults.Complete(flags.Read(parsed)) };

    protected override Job ReadOptions(ParseResult parsed)
    {
        var options = ToAnalysis(parsed).Prediction;
        if (!options.ModelFile.IsEmpty)
        {
            TrainedModel.Open(options.ModelFile);
        }

        var paths = parsed.GetRequiredValue((Argument<string[]>)Arguments[0]);
        var target = output.Read(parsed, paths);
        return target is null || paths.Length == 1
            ? new(options, attributes.Read(parsed), target)
            : throw RefusalException.BadOption("out", "--out takes one recording. Use --csv for a summary of several.");
    }

    protected override PredictVo2Response Analyze(SignalSet signals, Job job, CancellationToken cancellation) =>
        job.Save(new PredictionAnalysis(Settings.Limits).Predict(job.Request(signals), cancellation));

    protected override async Task<PredictVo2Response> CallAsync(
        CallInvoker invoker, SignalSet signals, Job job, CallOptions call) =>
        job.Save(
            await new PredictionService.PredictionServiceClient(invoker).PredictVo2Async(job.Request(signals), call));

    protected override void Print(PredictVo2Response response) => Terminal.Tables(Vo2Tables.Of(response));

    protected override IEnumerable<ResultRow> Rows(PredictVo2Response response) => [PredictionView.Row(response)];

    protected override RepeatedField<string> Warnings(PredictVo2Response response) => response.Warnings;

    protected override PredictVo2Response? Stored(Result result) => result.Prediction;

    internal sealed record Job(PredictionOptions Options, SubjectAttributes Attributes, string? Target)
    {
        public PredictVo2Request Request(SignalSet signals) =>
            new() { Signals = signals.With(Attributes), Options = Options };

        public PredictVo2Response Save(PredictVo2Response response)
        {
            if (Target is not null)
            {
                PlainTable.Save(Target, new() { Channels = { response.Channels } });
            }

            return response;
        }
    }
}

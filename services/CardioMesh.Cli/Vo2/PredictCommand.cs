using System.CommandLine;
using CardioMesh.Analyses.Prediction;
using CardioMesh.Cli.Analyses;
using CardioMesh.Cli.Output;
using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Formats;
using CardioMesh.Prediction.Models;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Cli.Vo2;

/// <summary>Beside the analysis's own options, it takes the person's attributes and can save the prediction.</summary>
internal sealed class PredictCommand : AnalysisCommand
{
    private readonly OptionFlags attributes = new(AttributeOptionSet.Instance);
    private readonly OutputOption output = new("--out", "FILE.csv", "Write the predicted channels as a plain table.");

    public PredictCommand()
        : base(new PredictionDefinition()) => AddOptions([.. attributes.All, output]);

    protected override Func<FileContents, AnalysisCall, Task<IMessage>> Prepare(
        ParseResult parsed, string[] paths, IMessage options)
    {
        // A damaged model is then reported once, and not as a fault of each file.
        if (options is PredictionOptions { ModelFile: { IsEmpty: false } model })
        {
            TrainedModel.Open(model);
        }

        var (target, person) = (output.Read(parsed, paths), (SubjectAttributes)attributes.Read(parsed));
        OptionCheck.Require(
            target is null || paths.Length == 1, "out", "--out takes one recording. Use --csv to sum up several.");
        var predict = base.Prepare(parsed, paths, options);
        return async (file, call) =>
        {
            (file.Signals.Subject ??= new()).MergeFrom(person);
            var response = (PredictVo2Response)await predict(file, call);
            if (target is not null)
            {
                PlainTable.Save(target, new() { Channels = { response.Channels } });
            }

            return response;
        };
    }
}

using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Cli.Studies;
using CardioMesh.Client;
using CardioMesh.Prediction.Models;
using CardioMesh.Transfer;
using CardioMesh.V1;

namespace CardioMesh.Cli.Vo2;

internal sealed class ListModelsCommand : ClientCommand
{
    private readonly ScopeOptions scope;

    public ListModelsCommand()
        : base("list", "List the versions of a study's models.", "vo2 models list --study trial") =>
        scope = ScopeOptions.OfStudy(this);

    protected override async Task<int> RunAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        var (models, study) = (new ModelService.ModelServiceClient(client.Invoker), scope.Read(parsed).StudyName);
        var all = await Pages.JoinAsync(token =>
            models.ListModelVersionsAsync(
                new() { Parent = study, PageToken = token }, cancellationToken: cancellationToken));
        Print(parsed, all, () => Terminal.Table(
            ["model", "kind", "features", "subjects", "RMSE (mL/kg/min)", "created"], all.ModelVersions.Select(Row)));
        return 0;
    }

    private static string[] Row(ModelVersion version) =>
    [
        version.Name,
        version.Card.Kind,
        string.Join(", ", version.Card.Features.Select(feature => feature.Name)),
        $"{version.Card.SubjectCount}",
        $"{version.Card.Validation.MeanRmse:0.00}",
        $"{version.CreateTime.ToDateTime():u}",
    ];
}

internal sealed class AddModelCommand : ClientCommand
{
    private readonly Argument<string> file = new("MODEL")
    {
        Description = "A model file. Every site can then read its card.",
    };
    private readonly IdOption name = ModelOptions.Name();
    private readonly ScopeOptions scope;

    public AddModelCommand()
        : base("add", "Store a model file in a study.", "vo2 models add mine.vo2model --study trial --name walk")
    {
        scope = ScopeOptions.OfStudy(this);
        Add(file);
        Add(name);
    }

    protected override async Task<int> RunAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        var request = new CreateModelVersionRequest
        {
            Parent = $"{scope.Read(parsed).StudyName}/models/{parsed.GetValue(name)}",
            File = ModelFile.ReadBytes(parsed.GetRequiredValue(file)),
            RequestId = Guid.NewGuid().ToString(),
        };
        var version = await new ModelService.ModelServiceClient(client.Invoker)
            .CreateModelVersionAsync(request, cancellationToken: cancellationToken);
        Print(parsed, version, () => Terminal.Line($"Stored {version.Name}."));
        return 0;
    }
}

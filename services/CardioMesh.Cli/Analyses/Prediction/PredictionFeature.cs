using System.CommandLine;
using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Prediction;
using CardioMesh.Prediction.Models;
using CardioMesh.Storage;
using CardioMesh.Storage.Databases;
using CardioMesh.V1;
using Microsoft.Extensions.DependencyInjection;

namespace CardioMesh.Cli.Analyses.Prediction;

internal sealed class PredictionFeature : IAnalysisFeature
{
    public AnalysisService Service => new(
        PredictionAnalysis.Name,
        PredictionService.Descriptor,
        typeof(PredictionGrpcService),
        PredictionAnalysis.Version,
        CachedMethods: [nameof(PredictionGrpcService.PredictVo2), nameof(PredictionGrpcService.ValidateVo2)]);

    public IEnumerable<Command> Commands() =>
    [
        new Command("vo2", "Predict VO2 from wearables, and train and validate the models that do it.")
        {
            new PredictCommand(),
            new ValidateCommand(),
            new TrainCommand(),
            new CalibrateCommand(),
            new CardCommand(),
            new Command("models", "A study's stored models.")
            {
                new ListModelsCommand(),
                new AddModelCommand(),
                new TrainStoredCommand(),
            },
        },
    ];

    public IEnumerable<IPlannedAnalysis> Planned(Limits limits) => [new PredictionPlanning()];

    public IEnumerable<IDemoScenario> DemoScenarios() => [new ShirtWalkScenario()];

    public void AddDependencies(IServiceCollection services) =>
        services.AddSingleton(provider => new StoredModelCache(
            provider.GetService<Sql>() is { } sql ? new ModelStore(sql, TimeProvider.System) : null));
}

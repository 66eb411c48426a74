using CardioMesh.Core;
using CardioMesh.V1;
using Grpc.Core;
using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Trainers.FastTree;

namespace CardioMesh.Prediction.Training;

/// <summary>
/// Grows trees with ML.NET, on one thread so that a seed fixes them, and copies them out. Nothing else touches ML.NET,
/// so predicting never loads it.
/// </summary>
internal static class TreeFitting
{
    /// <param name="width">The leading columns that the trees may test.</param>
    public static IEnumerable<Vo2Tree> Bag(
        IEnumerable<(double[] Row, double Target)> examples, int width, int count, int seed)
    {
        var context = new MLContext(seed);
        var forest = Native(() => ForestTrainer(context, count, seed).Fit(Load(context, examples, width)));
        var trees = forest.Model.TrainedTreeEnsemble.Trees;
        return trees.Select(tree => Export(tree, 1.0 / trees.Count));
    }

    public static IEnumerable<Vo2Tree> Boost(IEnumerable<(double[] Row, double Target)> examples, int width, int seed)
    {
        var context = new MLContext(seed);
        var trainer = context.Regression.Trainers.FastTree(Shared(
            new FastTreeRegressionTrainer.Options { NumberOfTrees = 60, NumberOfLeaves = 8, LearningRate = 0.1 },
            seed));
        var ensemble = Native(() => trainer.Fit(Load(context, examples, width))).Model.TrainedTreeEnsemble;
        return ensemble.Trees.Zip(ensemble.TreeWeights, Export);
    }

    internal static FastForestRegressionTrainer ForestTrainer(MLContext context, int count, int seed) =>
        context.Regression.Trainers.FastForest(Shared(
            new FastForestRegressionTrainer.Options
            {
                NumberOfTrees = count,
                NumberOfLeaves = 128,
                FeatureFraction = 1,
                FeatureFractionPerSplit = 1.0 / 3,
                NumberOfQuantileSamples = 1,
            },
            seed));

    internal static IDataView Load(MLContext context, IEnumerable<(double[] Row, double Target)> examples, int width)
    {
        var schema = SchemaDefinition.Create(typeof(Example));
        schema[nameof(Example.Features)].ColumnType = new VectorDataViewType(NumberDataViewType.Single, width);
        var singles = examples.Select(each => new Example(
            Array.ConvertAll(each.Row[..width], value => (float)value), (float)each.Target));
        return context.Data.LoadFromEnumerable(singles.ToList(), schema);
    }

    private static T Shared<T>(T options, int seed)
        where T : TreeOptions
    {
        (options.Seed, options.FeatureSelectionSeed, options.NumberOfThreads) = (seed, seed, 1);
        (options.MinimumExampleCountPerLeaf, options.MaximumBinCountPerFeature) = (20, 64);
        (options.DiskTranspose, options.FeatureFlocks) = (false, false);
        return options;
    }

    private static Vo2Tree Export(RegressionTreeBase tree, double weight) => new()
    {
        Columns = { tree.NumericalSplitFeatureIndexes },
        Thresholds = { tree.NumericalSplitThresholds },
        Left = { tree.LeftChild },
        Right = { tree.RightChild },
        Leaves = { tree.LeafValues.Select(value => (float)(weight * value)) },
    };

    private static T Native<T>(Func<T> fit)
    {
        try
        {
            return fit();
        }
        catch (Exception failure) when (failure.GetBaseException() is DllNotFoundException)
        {
            throw new RefusalException(
                StatusCode.Unimplemented,
                "NO_TREE_LIBRARY",
                "ML.NET's native library for growing trees cannot be loaded on this system. Train on another, or use "
                + "`model` network. A trained model predicts anywhere.");
        }
    }

    private sealed record Example(float[] Features, float Label);
}

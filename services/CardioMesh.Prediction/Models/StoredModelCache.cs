using System.Collections.Concurrent;
using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using Google.Protobuf;
using Grpc.Core;

namespace CardioMesh.Prediction.Models;

/// <summary>Keeps the stored models in use, so that a live step does not go to the store.</summary>
/// <param name="store">Null on a server that has none.</param>
public sealed class StoredModelCache(IStoredModels? store)
{
    private const int Capacity = 64;

    private readonly ConcurrentDictionary<string, TrainedModel> models = new();

    /// <summary>Null where the name is not that of a stored model.</summary>
    public async Task<TrainedModel?> FindAsync(string name)
    {
        if (!ModelName.IsStored(name))
        {
            return null;
        }

        if (!models.TryGetValue(name, out var model))
        {
            model = TrainedModel.Open(ByteString.CopyFrom(await (store ?? throw NoStore(name)).GetFileAsync(name)));
            if (models.Count >= Capacity)
            {
                models.Clear();
            }

            models[name] = model;
        }

        return model;
    }

    internal static RefusalException NoStore(string name) =>
        new(
            StatusCode.FailedPrecondition,
            "NO_MODEL_STORE",
            $"{name} is a stored model, and there is no store here. "
            + "Use a server that has one, a built-in model, or `model_file`.");
}

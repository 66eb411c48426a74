namespace CardioMesh.Core.Analyses;

/// <summary>How a stateless service fetches a trained model. A version never changes, so it may be kept.</summary>
public interface IStoredModels
{
    /// <param name="name"><c>studies/{study}/models/{model}/versions/{version}</c>.</param>
    /// <exception cref="RefusalException">There is no such version.</exception>
    Task<byte[]> GetFileAsync(string name);
}

using CardioMesh.V1;

namespace CardioMesh.Client;

/// <summary>Tells how a result stands.</summary>
public static class ResultStates
{
    /// <summary>Whether nothing that it read has changed. A server that never redoes results has only such.</summary>
    public static bool IsCurrent(this Result result) => result.State is ResultState.Current or ResultState.Unspecified;
}

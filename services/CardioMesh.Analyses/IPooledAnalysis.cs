using CardioMesh.Core.Analyses;
using CardioMesh.Formats;
using Google.Protobuf;

namespace CardioMesh.Analyses;

/// <summary>An analysis whose files, read one at a time, make a single response.</summary>
public interface IPooledAnalysis : IAnalysisDefinition
{
    /// <summary>What the files must have in common.</summary>
    string FilesHelp { get; }

    /// <summary>Set where the files are pooled only on request, and otherwise analysed each on its own.</summary>
    string? PoolHelp => null;

    FilePool StartPool(IMessage options, AnalysisCall call);
}

/// <param name="AddAsync">Takes a file's name and contents, and returns warnings about it.</param>
public sealed record FilePool(
    Func<string, FileContents, Task<IEnumerable<string>>> AddAsync, Func<Task<IMessage>> FinishAsync);

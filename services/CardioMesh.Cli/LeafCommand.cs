using System.CommandLine;

namespace CardioMesh.Cli;

/// <summary>A command that does work, rather than holding others. Its help ends with an example.</summary>
/// <param name="example">The arguments of a typical call.</param>
internal abstract class LeafCommand(string name, string description, string example)
    : Command(name, $"{description}\nExample: cardiomesh {example}")
{
    /// <summary>The help lists them in this order.</summary>
    public void AddOptions(params IEnumerable<Option> options)
    {
        foreach (var option in options)
        {
            Add(option);
        }
    }
}

using Google.Protobuf;

namespace CardioMesh.Gateway.Operations;

/// <summary>
/// One kind of long work. After a crash it is run again from the start, so it must be safe to repeat.
/// </summary>
internal interface IOperationKind
{
    /// <summary>Stored with each operation, so it never changes.</summary>
    string Kind { get; }

    /// <param name="name">The operation's name, the same on every attempt.</param>
    /// <param name="request">The encoding of the message that it was started with.</param>
    /// <param name="report">Takes the share that is done, from 0 to 1, and what is being done.</param>
    /// <returns>The operation's response.</returns>
    Task<IMessage> RunAsync(
        string name, ByteString request, Action<double, string> report, CancellationToken cancellationToken);
}

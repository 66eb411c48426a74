namespace CardioMesh.EndToEnd.Tests.Mesh;

/// <summary>One server for the tests that leave it running. Each works in a study of its own.</summary>
[CollectionDefinition]
public sealed class SharedServer : ICollectionFixture<ServerProcess>;

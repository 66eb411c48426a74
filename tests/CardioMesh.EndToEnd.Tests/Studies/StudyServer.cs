namespace CardioMesh.EndToEnd.Tests.Studies;

/// <summary>Tests that take turns on one server, each in a study of its own.</summary>
[CollectionDefinition]
public sealed class StudyServer : ICollectionFixture<ServerProcess>;

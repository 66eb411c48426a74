using CardioMesh.EndToEnd.Tests;
using CardioMesh.EndToEnd.Tests.Corrections;
using CardioMesh.EndToEnd.Tests.Manual;
using CardioMesh.EndToEnd.Tests.ReleasedInterface;
using Xunit.Sdk;
using Xunit.v3;

[assembly: TestCollectionOrderer(typeof(LongestFirst))]

namespace CardioMesh.EndToEnd.Tests;

/// <summary>A class's tests run in turn, so a long class that starts last would leave a core idle.</summary>
public sealed class LongestFirst : ITestCollectionOrderer
{
    private static readonly Type[] Longest =
        [typeof(ExampleTests), typeof(ServerOutputTests), typeof(FileOutputTests), typeof(ArrivalOrderTests)];

    public IReadOnlyCollection<T> OrderTestCollections<T>(IReadOnlyCollection<T> testCollections)
        where T : ITestCollection =>
        [
            .. DefaultTestCollectionOrderer.Instance.OrderTestCollections(testCollections).OrderByDescending(
                collection => Longest.Any(type => collection.TestCollectionDisplayName.Contains(type.FullName))),
        ];
}

using CardioMesh.EndToEnd.Tests.Mesh;

namespace CardioMesh.EndToEnd.Tests.Access;

/// <summary>A server with keys and an OIDC provider, holding one analysed recording of the site <c>north</c>.</summary>
[CollectionDefinition]
public sealed class GuardedServer : ICollectionFixture<GuardedServer>, IAsyncLifetime
{
    public const string AdministratorKey = "the-administrator-key-of-this-test";

    public ServerProcess Process { get; } = new();

    public IdentityProvider Provider { get; } = new();

    public Api Administrator { get; private set; }

    public string Study { get; private set; }

    public string Recording { get; private set; }

    public string Subject => Recording[..Recording.IndexOf("/recordings", StringComparison.Ordinal)];

    public Api As(string key) => new(Process.GrpcAddress, key);

    public async ValueTask InitializeAsync()
    {
        Process.Environment["CARDIOMESH_Access__AdministratorKey"] = AdministratorKey;
        Process.Environment["CARDIOMESH_Access__OidcAuthority"] = Provider.Address;
        await Process.StartAsync();
        Administrator = As(AdministratorKey);
        Study = await Administrator.NewStudyAsync(SimulatedSteps.Rule(V1.Trigger.StepFinished));
        Recording = await Administrator.NewRecordingAsync(Study, "north");
        await Administrator.SetAttributesAsync(Recording, new() { Mass = 70 });
        await Administrator.SendAsync(Recording, SimulatedSteps.Batches());
        await Administrator.SettledResultsAsync(Recording);
    }

    public async ValueTask DisposeAsync()
    {
        Administrator?.Dispose();
        Provider.Dispose();
        await Process.DisposeAsync();
    }
}

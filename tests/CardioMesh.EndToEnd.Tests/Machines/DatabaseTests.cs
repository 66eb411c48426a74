using CardioMesh.EndToEnd.Tests.Mesh;
using CardioMesh.V1;

namespace CardioMesh.EndToEnd.Tests.Machines;

public sealed class DatabaseTests
{
    [Fact]
    public async Task An_analysis_role_serves_while_postgresql_is_down_and_learns_its_keys_when_it_is_back()
    {
        await using var postgres = new PostgresServer();
        await using var studies = new ServerProcess();
        await using var kinetics = new ServerProcess { Arguments = { "--role", "kinetics" } };
        foreach (var server in new[] { studies, kinetics })
        {
            server.Environment["CARDIOMESH_Store__Postgres"] = postgres.ConnectionString("postgres");
            server.Environment["CARDIOMESH_Access__AdministratorKey"] = LocalCluster.AdministratorKey;
        }

        await kinetics.StartAsync();
        var whileDown = await PlanAsync(LocalCluster.AdministratorKey);
        await postgres.StartAsync();
        await studies.StartAsync();
        using var administrator = new Api(studies.GrpcAddress, LocalCluster.AdministratorKey);

        Assert.Contains("The store cannot be opened", kinetics.Log);
        Assert.Equal(whileDown, await PlanAsync((await administrator.NewKeyAsync("service")).Secret));

        async Task<PlanRepeatsResponse> PlanAsync(string key)
        {
            using var api = new Api(kinetics.GrpcAddress, key);
            return await new KineticsService.KineticsServiceClient(api.Channel)
                .PlanRepeatsAsync(new() { Amplitude = 800, NoiseSd = 120 }, Api.Call);
        }
    }
}

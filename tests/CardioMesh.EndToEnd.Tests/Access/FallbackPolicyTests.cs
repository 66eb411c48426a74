using System.Net;
using CardioMesh.Access;
using CardioMesh.Server;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace CardioMesh.EndToEnd.Tests.Access;

public sealed class FallbackPolicyTests
{
    [Theory, InlineData("/declared", HttpStatusCode.OK), InlineData("/undeclared", HttpStatusCode.Forbidden)]
    public async Task An_endpoint_that_declares_no_right_is_refused_even_to_an_administrator(
        string path, HttpStatusCode expected)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRouting().AddAccess(new() { AdministratorKey = GuardedServer.AdministratorKey });
        await using var app = builder.Build();
        app.UseAccess();
        app.MapGet("/declared", () => "served").WithMetadata(new RequiresAttribute(Right.Administer));
        app.MapGet("/undeclared", () => "served");
        await app.StartAsync(TestContext.Current.CancellationToken);
        using var http = new HttpClient { BaseAddress = new(app.Urls.Single()) };
        http.DefaultRequestHeaders.Authorization = new("Bearer", GuardedServer.AdministratorKey);

        using var response = await http.GetAsync(path, TestContext.Current.CancellationToken);

        Assert.Equal(expected, response.StatusCode);
    }

    [Fact]
    public async Task Every_endpoint_of_the_server_declares_who_may_use_it()
    {
        using var folder = new TemporaryFolder();
        await using var app = new Composition(new ServerSettings { DataFolder = folder.Root }).Build();

        var undeclared = ((IEndpointRouteBuilder)app).DataSources
            .SelectMany(source => source.Endpoints.OfType<RouteEndpoint>())
            .Where(endpoint => !endpoint.Metadata.Any(item => item is RequiresAttribute or IAllowAnonymous))
            .Select(endpoint => endpoint.RoutePattern.RawText);

        Assert.All(undeclared, route => Assert.Contains("{unimplementedMethod", route));
    }
}

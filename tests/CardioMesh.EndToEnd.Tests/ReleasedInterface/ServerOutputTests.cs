using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CardioMesh.EndToEnd.Tests.Mesh;
using Google.Api;
using Google.Protobuf.Reflection;
using Grpc.Core;
using Grpc.Reflection.V1Alpha;

namespace CardioMesh.EndToEnd.Tests.ReleasedInterface;

public sealed partial class ServerOutputTests : IAsyncLifetime
{
    private readonly ServerProcess server = new();

    public async ValueTask InitializeAsync()
    {
        server.Environment["CARDIOMESH_Access__AdministratorKey"] = LocalCluster.AdministratorKey;
        await server.StartAsync();
    }

    public ValueTask DisposeAsync() => server.DisposeAsync();

    [Fact]
    public async Task Commands_on_a_server_and_the_pages_of_their_study_give_what_was_released()
    {
        using var script = new Script(server);

        Snapshot.AssertKept("server", await script.RunAsync("server"));

        var pages = new JsonObject();
        foreach (var route in File.ReadLines(Path.Combine(Snapshot.Folder, "pages.txt")))
        {
            pages[route] = await FetchAsync(route);
        }

        Snapshot.AssertKept("pages", pages);
    }

    [Fact]
    public async Task Every_released_grpc_method_and_json_route_is_served()
    {
        var methods = new JsonObject();

        foreach (var (service, method) in await ReflectAsync())
        {
            var described = new JsonObject
            {
                ["request"] = $"{(method.ClientStreaming ? "stream " : "")}{method.InputType[1..]}",
                ["response"] = $"{(method.ServerStreaming ? "stream " : "")}{method.OutputType[1..]}",
            };
            var first = method.Options?.GetExtension(AnnotationsExtensions.Http);
            foreach (var rule in first?.AdditionalBindings.Prepend(first) ?? [])
            {
                var route = $"{$"{rule.PatternCase}".ToUpperInvariant()} "
                    + $"{rule.Get}{rule.Post}{rule.Patch}{rule.Put}{rule.Delete}";

                // A route that is served answers in JSON even where it finds nothing.
                described[$"{route} {rule.Body}".Trim()] =
                    await FetchAsync(Variable().Replace(route, "$1").Replace("*", "1"));
            }

            methods[$"{service}/{method.Name}"] = described;
        }

        Snapshot.AssertKept("routes", methods);
    }

    private async Task<List<(string Service, MethodDescriptorProto Method)>> ReflectAsync()
    {
        using var api = new Api(server.GrpcAddress, LocalCluster.AdministratorKey);
        using var call = new ServerReflection.ServerReflectionClient(api.Channel).ServerReflectionInfo(Api.Call);
        var parser = FileDescriptorProto.Parser.WithExtensionRegistry([AnnotationsExtensions.Http]);
        var services = (await AskAsync(new() { ListServices = "" })).ListServicesResponse.Service;
        var methods = new List<(string, MethodDescriptorProto)>();
        foreach (var name in services.Select(service => service.Name).Order(StringComparer.Ordinal))
        {
            var files = (await AskAsync(new() { FileContainingSymbol = name })).FileDescriptorResponse;
            methods.AddRange(
                from file in files.FileDescriptorProto.Select(parser.ParseFrom)
                from service in file.Service
                where $"{file.Package}.{service.Name}" == name
                from method in service.Method
                select (name, method));
        }

        return methods;

        async Task<ServerReflectionResponse> AskAsync(ServerReflectionRequest request)
        {
            await call.RequestStream.WriteAsync(request);
            await call.ResponseStream.MoveNext();
            return call.ResponseStream.Current;
        }
    }

    /// <param name="route">A verb and a path.</param>
    private async Task<JsonNode> FetchAsync(string route)
    {
        using var http = new HttpClient(new SocketsHttpHandler { AllowAutoRedirect = false });
        using var request = new HttpRequestMessage(
            HttpMethod.Parse(route.Split(' ')[0]), new Uri(server.HttpAddress, route.Split(' ')[1]));
        request.Headers.Authorization = new("Bearer", LocalCluster.AdministratorKey);
        request.Content = request.Method == HttpMethod.Get ? null
            : route.Contains("/v1/") ? new StringContent("{}", Encoding.UTF8, "application/json")
            : new FormUrlEncodedContent([]);
        using var response = await http.SendAsync(request);
        var type = response.Content.Headers.ContentType?.MediaType;
        return type == "text/csv"
            ? Digest.OfTable(await response.Content.ReadAsStringAsync(), ',', withValues: false)
            : $"{(int)response.StatusCode} {type}".Trim();
    }

    [GeneratedRegex(@"\{[\w.]+=([^}]*)\}")]
    private static partial Regex Variable();
}

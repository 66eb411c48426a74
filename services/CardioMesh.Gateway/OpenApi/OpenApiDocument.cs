using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CardioMesh.Core;
using Google.Protobuf.Reflection;

namespace CardioMesh.Gateway.OpenApi;

/// <summary>
/// Describes JSON routes in OpenAPI 3.1. Microsoft.AspNetCore.Grpc.Swagger cannot: it is deprecated, and it gives
/// every route that takes a resource's name the same path, <c>/v1/{name}</c>.
/// </summary>
internal sealed partial class OpenApiDocument(ProtoComments comments)
{
    private readonly JsonSchemas schemas = new(comments);

    public JsonObject Describe(IReadOnlyList<HttpBinding> bindings)
    {
        var paths = new JsonObject();
        foreach (var (index, binding) in bindings.GroupBy(each => each.Method).SelectMany(routes => routes.Index()))
        {
            var path = Wildcard().Replace(
                Variable().Replace(binding.Template, "${pattern}"), id => $"{{{ParameterName(id)}}}");
            (paths[path] ??= new JsonObject())[$"{binding.Rule.PatternCase}".ToLowerInvariant()] =
                OperationOf(binding, index == 0 ? binding.Method.Name : $"{binding.Method.Name}{index + 1}");
        }

        var tags = bindings.Select(binding => binding.Method.Service).Distinct().OrderBy(service => service.Name)
            .Select(service => new JsonObject { ["name"] = service.Name, ["description"] = comments.Of(service) });
        return new()
        {
            ["openapi"] = "3.1.0",
            ["info"] = new JsonObject
            {
                ["title"] = "CardioMesh",
                ["version"] = "v1",
                ["description"] = "The gRPC API as JSON. A field or query parameter that the server does not know is "
                    + $"ignored, and named in the response header `{Contract.WarningHeader}`.",
            },
            ["tags"] = new JsonArray([.. tags]),
            ["security"] = new JsonArray(new JsonObject { ["key"] = new JsonArray() }),
            ["paths"] = paths,
            ["components"] = new JsonObject
            {
                ["securitySchemes"] = JsonNode.Parse("""{"key": {"type": "http", "scheme": "bearer"}}"""),
                ["schemas"] = schemas.Components,
            },
        };
    }

    [GeneratedRegex(@"\{(?<field>[\w.]+)=(?<pattern>[^}]*)\}")]
    private static partial Regex Variable();

    [GeneratedRegex(@"(?<=(?<collection>\w+)s/)\*")]
    private static partial Regex Wildcard();

    /// <summary>The singular of the collection. An OpenAPI parameter cannot hold a whole name's slashes.</summary>
    private static string ParameterName(Match wildcard) =>
        wildcard.Groups["collection"].Value is var stem && stem is [.. var root, 'i', 'e'] ? $"{root}y" : stem;

    private JsonObject OperationOf(HttpBinding binding, string id)
    {
        var method = binding.Method;
        var operation = new JsonObject
        {
            ["operationId"] = $"{method.Service.Name}_{id}",
            ["tags"] = new JsonArray(method.Service.Name),
            ["summary"] = method.Name,
            ["description"] = comments.Of(method),
            ["parameters"] = new JsonArray([.. PathParameters(binding), .. QueryParameters(binding, method.InputType)]),
            ["responses"] = new JsonObject
            {
                ["200"] = Content(
                    method.OutputType, method.IsServerStreaming ? "A stream of these, one on each line." : "Success."),
                ["default"] = Content(Google.Rpc.Status.Descriptor, "Failure. The `reason` in its details says why."),
            },
        };
        if (binding.Body is { } body)
        {
            var declared = (DescriptorBase?)binding.FindField(binding.Rule.Body) ?? body;
            operation["requestBody"] = Content(body, comments.Of(declared));
            operation["requestBody"]!["required"] = true;
        }

        return operation;
    }

    private JsonObject Content(MessageDescriptor type, string description) => new()
    {
        ["description"] = description,
        ["content"] = new JsonObject { ["application/json"] = new JsonObject { ["schema"] = schemas.Of(type) } },
    };

    private IEnumerable<JsonObject> PathParameters(HttpBinding binding) =>
        from variable in Variable().Matches(binding.Template)
        let field = variable.Groups["field"].Value
        from name in Wildcard().Matches(variable.Value).Select(ParameterName)
        select new JsonObject
        {
            ["name"] = name,
            ["in"] = "path",
            ["required"] = true,
            ["description"] = $"The {name}'s id in `{field}`. {comments.Of(binding.FindField(field)!)}",
            ["schema"] = JsonSchemas.Scalar("string"),
        };

    private IEnumerable<JsonObject> QueryParameters(HttpBinding binding, MessageDescriptor type, string prefix = "") =>
        type.Fields.InDeclarationOrder()
            .Where(field => binding.TakesQueryParameter(prefix + field.Name))
            .SelectMany(field => HttpBinding.ObjectTypeOf(field) is { } inner
                ? QueryParameters(binding, inner, $"{prefix}{field.JsonName}.")
                : [new()
                {
                    ["name"] = prefix + field.JsonName,
                    ["in"] = "query",
                    ["description"] = comments.Of(field),
                    ["schema"] = schemas.Of(field),
                }]);
}

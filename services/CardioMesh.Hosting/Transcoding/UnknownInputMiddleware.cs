using System.Buffers;
using System.Text;
using CardioMesh.Core;
using Google.Protobuf.Reflection;
using Microsoft.AspNetCore.Grpc.JsonTranscoding;
using Microsoft.AspNetCore.Http;

namespace CardioMesh.Hosting.Transcoding;

/// <summary>Names in a response header what JSON transcoding ignores in silence.</summary>
internal sealed class UnknownInputMiddleware(RequestDelegate next)
{
    public Task InvokeAsync(HttpContext context) =>
        context.GetEndpoint()?.Metadata.GetMetadata<GrpcJsonTranscodingMetadata>() is { } route
            ? WarnAsync(context, new HttpBinding(route.MethodDescriptor, route.HttpRule))
            : next(context);

    /// <summary>Leaves the body unconsumed in the server's own buffers, for transcoding to read.</summary>
    private static async Task InspectBodyAsync(HttpRequest request, MessageDescriptor type, UnknownInputs unknown)
    {
        try
        {
            var charset = request.GetTypedHeaders().ContentType?.Encoding;
            for (var isWhole = false; !isWhole;)
            {
                var read = await request.BodyReader.ReadAsync();
                if (isWhole = read.IsCompleted)
                {
                    unknown.AddFieldsOf(AsUtf8(read.Buffer, charset), type);
                }

                request.BodyReader.AdvanceTo(read.Buffer.Start, read.Buffer.End);
            }
        }
        catch (Exception failure) when (failure is IOException or OperationCanceledException or NotSupportedException)
        {
            // The body is too large, cut off or in an unusable charset. Transcoding finds that too, and answers.
        }
    }

    private static ReadOnlySequence<byte> AsUtf8(ReadOnlySequence<byte> body, Encoding? charset) =>
        charset is null or UTF8Encoding ? body : new(Encoding.Convert(charset, Encoding.UTF8, body.ToArray()));

    private async Task WarnAsync(HttpContext context, HttpBinding binding)
    {
        var unknown = new UnknownInputs();
        foreach (var name in context.Request.Query.Keys.Where(name => !binding.TakesQueryParameter(name)))
        {
            unknown.AddQueryParameter(name);
        }

        if (binding.Body is { } type && context.Request.HasJsonContentType())
        {
            await InspectBodyAsync(context.Request, type, unknown);
        }

        context.Response.Headers[Contract.WarningHeader] = unknown.Warning;
        await next(context);
    }
}

using System.Collections.Concurrent;
using System.Net;
using System.Text;
using Google.Protobuf;

namespace CardioMesh.EndToEnd.Tests.Mesh;

/// <param name="Scope">The library that made the span.</param>
/// <param name="Text">The whole encoded span, for searching its attributes.</param>
public sealed record ExportedSpan(
    string Service, string Scope, string Name, string TraceId, string SpanId, string ParentId, string Text);

/// <summary>
/// Receives OTLP over HTTP, as a collector would. Field numbers are those of OpenTelemetry's trace.proto.
/// </summary>
public sealed class OtlpCollector : IDisposable
{
    private readonly string address = $"http://127.0.0.1:{FreePort.Next()}/";
    private readonly HttpListener listener = new();

    public OtlpCollector()
    {
        listener.Prefixes.Add(address);
        listener.Start();
        _ = Task.Run(ReceiveAsync);
    }

    public ConcurrentQueue<ExportedSpan> Spans { get; } = new();

    /// <summary>The paths posted to, such as <c>/v1/metrics</c>.</summary>
    public ConcurrentQueue<string> Paths { get; } = new();

    /// <summary>Sets the standard variables that make a process export here, promptly.</summary>
    public void Configure(IDictionary<string, string> environment)
    {
        environment["OTEL_EXPORTER_OTLP_ENDPOINT"] = address;
        environment["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf";
        environment["OTEL_BSP_SCHEDULE_DELAY"] = environment["OTEL_BLRP_SCHEDULE_DELAY"] = "200";
        environment["OTEL_METRIC_EXPORT_INTERVAL"] = "2000";
    }

    public void Dispose() => listener.Close();

    private static IEnumerable<ByteString> Fields(ByteString message, int number)
    {
        var input = message.CreateCodedInput();
        for (var tag = input.ReadTag(); tag != 0; tag = input.ReadTag())
        {
            if (tag == WireFormat.MakeTag(number, WireFormat.WireType.LengthDelimited))
            {
                yield return input.ReadBytes();
            }
            else
            {
                input.SkipLastField();
            }
        }
    }

    private static ByteString Field(ByteString message, int number) =>
        Fields(message, number).FirstOrDefault(ByteString.Empty);

    private static string Hex(ByteString message, int number) => Convert.ToHexString(Field(message, number).Span);

    private async Task ReceiveAsync()
    {
        while (listener.IsListening)
        {
            var exchange = await listener.GetContextAsync();
            var body = await ByteString.FromStreamAsync(exchange.Request.InputStream);
            Paths.Enqueue(exchange.Request.RawUrl);
            if (exchange.Request.RawUrl == "/v1/traces")
            {
                AddSpans(body);
            }

            exchange.Response.Close();
        }
    }

    private void AddSpans(ByteString request)
    {
        foreach (var (resource, scopeSpans) in Fields(request, 1).SelectMany(
            group => Fields(group, 2).Select(spans => (Field(group, 1), spans))))
        {
            var name = Fields(resource, 1).Single(attribute => Field(attribute, 1).ToStringUtf8() == "service.name");
            var service = Field(Field(name, 2), 1).ToStringUtf8();
            var scope = Field(Field(scopeSpans, 1), 1).ToStringUtf8();
            foreach (var span in Fields(scopeSpans, 2))
            {
                Spans.Enqueue(
                    new(
                        service,
                        scope,
                        Field(span, 5).ToStringUtf8(),
                        Hex(span, 1),
                        Hex(span, 2),
                        Hex(span, 4),
                        span.ToString(Encoding.Latin1)));
            }
        }
    }
}

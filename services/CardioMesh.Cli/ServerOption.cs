using System.CommandLine;
using System.CommandLine.Parsing;
using CardioMesh.Analyses;
using CardioMesh.Hosting;
using CardioMesh.Server;
using Grpc.Core;
using Grpc.Net.Client;

namespace CardioMesh.Cli;

/// <summary><c>--server URL</c>, and the one place where commands connect to it.</summary>
internal sealed class ServerOption : Option<Uri?>
{
    public ServerOption()
        : base("--server")
    {
        Description = "The gRPC address of a CardioMesh server, such as http://127.0.0.1:5050. "
            + "Its key, if it needs one, goes in CARDIOMESH_KEY.";
        HelpName = "URL";
        CustomParser = Parse;
    }

    /// <summary>Null where the option was not given.</summary>
    public GrpcChannel? Connect(ParseResult parsed) => parsed.GetValue(this) is { } address ? Connect(address) : null;

    /// <summary>The server's analysis services, or without the option those of this process.</summary>
    public CallInvoker Services(ParseResult parsed) =>
        Connect(parsed)?.CreateCallInvoker() ?? new LocalInvoker(Settings.Limits);

    /// <param name="sendsKey">False for a client that sends the key itself.</param>
    public static GrpcChannel Connect(Uri address, bool sendsKey = true)
    {
        LoopbackProxy.Install();
        return GrpcChannel.ForAddress(address, new GrpcChannelOptions
        {
            Credentials = sendsKey && Settings.Key is { } key ? BearerKey.Credentials(address, key) : null,
            UnsafeUseInsecureChannelCallCredentials = true,
            MaxReceiveMessageSize = null,
            MaxReconnectBackoff = TimeSpan.FromSeconds(2),
            HttpHandler = new SocketsHttpHandler
            {
                EnableMultipleHttp2Connections = true,

                // A watch can be silent for hours, in which a firewall would drop it and tell neither end.
                KeepAlivePingDelay = TimeSpan.FromSeconds(15),
                KeepAlivePingTimeout = TimeSpan.FromSeconds(20),
                KeepAlivePingPolicy = HttpKeepAlivePingPolicy.WithActiveRequests,
            },
            DisposeHttpClient = true,
        });
    }

    private static Uri? Parse(ArgumentResult argument)
    {
        var text = argument.Tokens[0].Value;
        if (Uri.TryCreate(text.Contains("://") ? text : $"http://{text}", UriKind.Absolute, out var address)
            && address.Scheme is "http" or "https")
        {
            return address;
        }

        argument.AddError($"'{text}' is not a server's address. Give one such as http://127.0.0.1:5050.");
        return null;
    }
}

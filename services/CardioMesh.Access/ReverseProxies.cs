using System.Net;
using CardioMesh.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.HttpOverrides;
using IPNetwork = System.Net.IPNetwork;

namespace CardioMesh.Access;

/// <summary>Believes what named proxies, and no one else, say of the address that a browser asked for.</summary>
public static class ReverseProxies
{
    /// <summary>Whether a named proxy passed the request on, and its host is that proxy's public one.</summary>
    public static bool IsProxied(this HttpContext context) =>
        context.Request.Headers.ContainsKey(ForwardedHeadersDefaults.XOriginalHostHeaderName);

    /// <param name="proxies">Addresses or networks with commas between them.</param>
    internal static IApplicationBuilder UseProxies(this IApplicationBuilder app, string? proxies)
    {
        // With no proxy known, the framework would believe every sender.
        var named = proxies?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];
        if (named is [])
        {
            return app;
        }

        var options = new ForwardedHeadersOptions
        {
            ForwardedHeaders = ForwardedHeaders.XForwardedHost | ForwardedHeaders.XForwardedProto,
        };
        options.KnownProxies.Clear();
        options.KnownIPNetworks.Clear();
        Array.ForEach(named, proxy => options.KnownIPNetworks.Add(NetworkOf(proxy)));
        return app.UseForwardedHeaders(options);
    }

    private static IPNetwork NetworkOf(string text) =>
        IPAddress.TryParse(text, out var address) ? new(address, 8 * address.GetAddressBytes().Length)
        : IPNetwork.TryParse(text, out var network) ? network
        : throw RefusalException.BadOption(
            nameof(AccessSettings.Proxies),
            "CARDIOMESH_Access__Proxies must be addresses such as 10.0.0.5, or networks such as 10.0.0.0/24.");
}

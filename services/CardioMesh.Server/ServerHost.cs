using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;

namespace CardioMesh.Server;

/// <summary>
/// A bare web host: it reads no file from the working folder, logs to standard error, and handles no signals.
/// </summary>
internal static class ServerHost
{
    public static WebApplicationBuilder CreateBuilder(ServerSettings settings)
    {
        var builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.Configuration
            .AddInMemoryCollection(new Dictionary<string, string?>
            {
                // Below this level the frameworks log every request's path, which holds a subject's name.
                ["Logging:LogLevel:Default"] = settings.Quiet ? "Error" : "Warning",
                // A failure to start is reported by the command, in a line instead of a stack trace.
                ["Logging:LogLevel:Microsoft.Extensions.Hosting"] = "Critical",
                ["Logging:LogLevel:Microsoft.Extensions.Diagnostics.HealthChecks"] = "Critical",
                // It advises the server garbage collector, which a machine with one core does not use.
                ["Logging:LogLevel:Orleans.Runtime.Silo"] = "Error",
                // It reports a stall as long as the machine's uptime whenever its first check comes early.
                ["Logging:LogLevel:Orleans.Runtime.Watchdog"] = "Error",
            })
            .AddInMemoryCollection(OpenTelemetryVariables())
            .AddEnvironmentVariables(Settings.Prefix);
        builder.Logging.AddConfiguration(builder.Configuration.GetSection("Logging")).AddConsole();
        builder.Services.Configure<ConsoleLoggerOptions>(
            console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        builder.WebHost.UseKestrelCore();
        builder.Services
            .AddRouting()
            .AddSingleton(Settings.Limits)
            .AddSingleton<IHostLifetime, CommandLifetime>()
            .Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(10));
        return builder;
    }

    private static IEnumerable<KeyValuePair<string, string?>> OpenTelemetryVariables() =>
        new ConfigurationBuilder().AddEnvironmentVariables().Build().AsEnumerable()
            .Where(variable => variable.Key.StartsWith("OTEL_", StringComparison.Ordinal));

    /// <summary>
    /// Leaves Ctrl+C and SIGTERM to the command, which stops the host through its cancellation token.
    /// </summary>
    private sealed class CommandLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}

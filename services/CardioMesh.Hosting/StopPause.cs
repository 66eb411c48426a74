using Microsoft.Extensions.Hosting;

namespace CardioMesh.Hosting;

/// <summary>
/// Leaves a moment between ending the streams and closing their connections. A client that is still sending when its
/// connection closes drops the answers and the status that it has not yet read.
/// </summary>
internal sealed class StopPause(IHostApplicationLifetime lifetime) : IHostedLifecycleService
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(300);

    public Task StoppingAsync(CancellationToken cancellationToken)
    {
        lifetime.StopApplication();
        return Task.Delay(Pause, cancellationToken);
    }

    public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}

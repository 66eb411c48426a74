using System.Diagnostics;
using Xunit;

namespace CardioMesh.Testing;

public static class Eventually
{
    // Long enough that only a hang fails, however busy the machine.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    /// <summary>Waits for something that another thread or process brings about.</summary>
    public static async Task TrueAsync(Func<Task<bool>> condition, string what)
    {
        var clock = Stopwatch.StartNew();
        while (!await condition())
        {
            Assert.True(clock.Elapsed < Patience, $"Gave up waiting until {what}.");
            await Task.Delay(50, TestContext.Current.CancellationToken);
        }
    }
}

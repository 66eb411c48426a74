namespace CardioMesh.Cli.Studies;

/// <summary>A line on a terminal that is rewritten while long work goes on, and erased afterwards.</summary>
internal sealed class ProgressLine : IAsyncDisposable
{
    private readonly PeriodicTimer timer = new(TimeSpan.FromMilliseconds(500));
    private readonly Task showing;

    public ProgressLine(Func<string> text) =>
        showing = System.Console.IsErrorRedirected ? Task.CompletedTask : ShowAsync(text);

    public async ValueTask DisposeAsync()
    {
        timer.Dispose();
        await showing;
    }

    // The cursor rests at the line's start, so that any other message simply overwrites it.
    private async Task ShowAsync(Func<string> text)
    {
        var line = "";
        while (await timer.WaitForNextTickAsync())
        {
            line = text().PadRight(line.Length);
            System.Console.Error.Write($"{line}\r");
        }

        System.Console.Error.Write($"{new string(' ', line.Length)}\r");
    }
}

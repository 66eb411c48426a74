using System.CommandLine;
using CardioMesh.Cli.Output;

namespace CardioMesh.Cli.Files;

/// <summary>Runs a command's work on several files at once, and prints the results in the order given.</summary>
internal static class FileBatch
{
    /// <summary>The argument <c>FILE...</c>.</summary>
    public static Argument<string[]> Argument(string description = "The files to read.")
    {
        var files = new Argument<string[]>("FILE")
        {
            Description = description,
            Arity = ArgumentArity.OneOrMore,
            CustomParser = given => [.. given.Tokens.SelectMany(token => Wildcards.Expand(token.Value))],
        };

        // Otherwise a mistyped option would be reported as a missing file.
        files.Validators.Add(result =>
        {
            var words = result.Tokens.Select(token => token.Value);
            if (words.FirstOrDefault(word => word is ['-', '-', ..] && !File.Exists(word)) is { } unknown)
            {
                result.AddError($"'{unknown}' is not an option here.");
            }
        });
        return files;
    }

    /// <summary>
    /// A file that fails is reported and the rest go on. Bad usage would fail them all, so it is thrown.
    /// </summary>
    /// <param name="json">Whether a failed file also gets an error line on standard output.</param>
    /// <param name="work">Called on the thread pool, for several files at once.</param>
    /// <param name="print">Called for one file at a time, in the order given.</param>
    /// <returns>The exit code.</returns>
    public static async Task<int> RunAsync<T>(
        IReadOnlyList<string> files,
        bool json,
        Func<string, CancellationToken, Task<T>> work,
        Action<string, T> print,
        CancellationToken cancellation)
    {
        using var abandon = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var token = abandon.Token;
        var running = new Queue<Task<T>>();
        var exitCode = 0;
        for (var index = 0; index < files.Count; index++)
        {
            while (running.Count < Environment.ProcessorCount && index + running.Count < files.Count)
            {
                var next = files[index + running.Count];
                running.Enqueue(Task.Run(() => work(next, token), token));
            }

            try
            {
                var progress = $"{index + 1} of {files.Count}: {Path.GetFileName(files[index])}";
                print(files[index], await WithProgressAsync(running.Dequeue().WaitAsync(token), progress));
            }
            catch (Exception exception)
            {
                var failure = Failure.Of(exception);
                if (failure.ExitCode != Failure.BadData)
                {
                    await abandon.CancelAsync();
                    throw;
                }

                exitCode = failure.Report(files[index]);
                if (json)
                {
                    JsonOption.Print(failure);
                }
            }
        }

        return exitCode;
    }

    private static async Task<T> WithProgressAsync<T>(Task<T> work, string progress)
    {
        var patience = TimeSpan.FromMilliseconds(300);
        if (System.Console.IsErrorRedirected || await Task.WhenAny(work, Task.Delay(patience)) == work)
        {
            return await work;
        }

        var line = Terminal.Printable($"Working on {progress}");
        line = line[..Math.Min(line.Length, 70)];
        System.Console.Error.Write(line);
        try
        {
            return await work;
        }
        finally
        {
            System.Console.Error.Write($"\r{new string(' ', line.Length)}\r");
        }
    }
}

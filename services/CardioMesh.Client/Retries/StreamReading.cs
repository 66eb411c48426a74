using System.Diagnostics;
using System.Runtime.CompilerServices;
using Grpc.Core;

namespace CardioMesh.Client.Retries;

/// <summary>Reads from servers that may fall silent or go away.</summary>
internal static class StreamReading
{
    /// <summary>
    /// The next message, or null at the stream's end. A silent peer would otherwise be waited on for ever.
    /// </summary>
    public static async Task<T?> NextAsync<T>(
        this IAsyncStreamReader<T> stream, TimeSpan timeout, CancellationToken cancellationToken)
        where T : class
    {
        try
        {
            var next = stream.MoveNext(CancellationToken.None);
            return await next.WaitAsync(timeout, cancellationToken).ConfigureAwait(false) ? stream.Current : null;
        }
        catch (TimeoutException)
        {
            throw new RpcException(
                new Status(StatusCode.DeadlineExceeded, $"No answer came within {timeout.TotalSeconds:0.#} s."));
        }
    }

    /// <summary>The messages of a server stream that is opened again whenever it breaks.</summary>
    /// <param name="open">Starts a call that continues after the last message that the caller has taken.</param>
    /// <param name="endless">Whether silence is normal, and an end is not.</param>
    public static async IAsyncEnumerable<T> ResumingAsync<T>(
        Func<AsyncServerStreamingCall<T>> open,
        bool endless,
        Patience patience,
        [EnumeratorCancellation] CancellationToken cancellationToken)
        where T : class
    {
        var backoff = new Backoff(patience);
        while (true)
        {
            using var call = open();
            var opened = Stopwatch.GetTimestamp();
            while (true)
            {
                T? message;
                try
                {
                    var timeout = endless ? Timeout.InfiniteTimeSpan : patience.ForAnswer;
                    message = await call.ResponseStream.NextAsync(timeout, cancellationToken).ConfigureAwait(false);
                    if (message is null && endless)
                    {
                        throw EndedEarly();
                    }
                }
                catch (RpcException failure)
                {
                    // A watch that stood quietly for a while was a success, so this is a new outage.
                    if (endless
                        && call.ResponseHeadersAsync.IsCompletedSuccessfully
                        && Stopwatch.GetElapsedTime(opened) > Backoff.LongestPause)
                    {
                        backoff.Succeeded();
                    }

                    await backoff.PauseOrThrowAsync(failure, cancellationToken).ConfigureAwait(false);
                    break;
                }

                if (message is null)
                {
                    yield break;
                }

                backoff.Succeeded();
                yield return message;
            }
        }
    }

    public static RpcException EndedEarly() => new(new Status(StatusCode.Unavailable, "The server ended the stream."));
}

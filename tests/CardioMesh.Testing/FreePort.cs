using System.Net;
using System.Net.Sockets;

namespace CardioMesh.Testing;

public static class FreePort
{
    // Below the range that the system hands out, so that no outgoing connection takes a port while its server restarts.
    private const int First = 12_000;
    private const int Count = 20_000;

    private static int cursor = Random.Shared.Next(Count);

    /// <summary>A loopback port that is free now, and that this process has not been given before.</summary>
    public static int Next()
    {
        while (true)
        {
            var port = First + Interlocked.Increment(ref cursor) % Count;
            using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
            try
            {
                socket.Bind(new IPEndPoint(IPAddress.Loopback, port));
                return port;
            }
            catch (SocketException taken) when (taken.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
                // Try the next one.
            }
        }
    }
}

using System.Net;
using System.Net.Sockets;

namespace Portolan.Testing;

public static class Loopback
{
    // Below the ports that the system gives to outgoing connections, so that none takes a port while its server restarts.
    private static int _last = Random.Shared.Next(10_000, 30_000);

    /// <summary>A port on which nothing listens, and which this process has not been given before.</summary>
    public static int FreePort()
    {
        while (true)
        {
            var port = Interlocked.Increment(ref _last);
            try
            {
                using var listener = new TcpListener(IPAddress.Loopback, port);
                listener.Start();
                return port;
            }
            catch (SocketException error) when (error.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
                // The next one, then.
            }
        }
    }

    public static async Task<bool> IsListeningAsync(int port)
    {
        try
        {
            using var client = new TcpClient();
            await client.ConnectAsync(IPAddress.Loopback, port);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}

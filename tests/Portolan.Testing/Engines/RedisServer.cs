namespace Portolan.Testing;

/// <summary>An empty Redis as a local process that a test may stop and start again.</summary>
public sealed class RedisServer : IDisposable
{
    private readonly int _port = Loopback.FreePort();
    private readonly string[] _options;
    private ChildProcess? _process;

    private RedisServer(string[] options) => _options = options;

    /// <summary>HOST:PORT, for <c>--redis</c>.</summary>
    public string Address => $"127.0.0.1:{_port}";

    /// <param name="options">Further options of redis-server, such as <c>--requirepass</c> and its value.</param>
    public static async Task<RedisServer> StartAsync(params string[] options)
    {
        var server = new RedisServer(options);
        await server.RestartAsync();
        return server;
    }

    /// <summary>Kills it without warning.</summary>
    public void Stop() => _process?.Dispose();

    /// <summary>Starts it empty on the same port, stopping it first if it runs.</summary>
    public async Task RestartAsync()
    {
        Stop();
        _process = await ChildProcess.ListeningAsync(
            new("redis-server", ["--bind", "127.0.0.1", "--port", $"{_port}", "--save", "", .. _options]),
            _port
        );
    }

    public void Dispose() => Stop();
}

using System.Diagnostics;

namespace Portolan.Testing;

/// <summary>An empty Virtuoso from Debian's package, as a local process that a test may stop and start again.</summary>
public sealed class VirtuosoServer : IDisposable
{
    public const int RowCap = 10_000;

    /// <summary>With <see cref="Password"/>, the Digest credentials for <c>/sparql-auth</c> on every test Virtuoso.</summary>
    public const string User = "tester";
    public const string Password = "open-sesame";

    internal const string Setup = $"""
        GRANT SPARQL_UPDATE TO "SPARQL";
        DB.DBA.USER_CREATE('{User}', '{Password}');
        GRANT SPARQL_UPDATE TO "{User}";
        DB.DBA.RDF_DEFAULT_USER_PERMS_SET('nobody', 7);
        checkpoint;
        """;

    private readonly ScratchFolder _folder = AtExit.Dispose(new ScratchFolder());
    private readonly int _sqlPort = Loopback.FreePort();
    private readonly int _httpPort = Loopback.FreePort();
    private ChildProcess? _process;

    private VirtuosoServer() => Engine = new(EngineKind.Virtuoso, SparqlUrl);

    public string SparqlUrl => $"http://127.0.0.1:{_httpPort}/sparql";

    public TestEngine Engine { get; }

    private string Configuration =>
        $"""
            [Database]
            DatabaseFile = virtuoso.db
            ErrorLogFile = virtuoso.log
            LockFile = virtuoso.lck
            TransactionFile = virtuoso.trx
            xa_persistent_file = virtuoso.pxa
            TempStorage = TempDatabase

            [TempDatabase]
            DatabaseFile = temp.db
            TransactionFile = temp.trx

            [Parameters]
            ServerPort = 127.0.0.1:{_sqlPort}
            DisableUnixSocket = 1
            CaseMode = 2
            CheckpointInterval = 0
            DirsAllowed = .
            NumberOfBuffers = 85000
            MaxDirtyBuffers = 65000
            MaxClientConnections = 100

            [HTTPServer]
            ServerPort = 127.0.0.1:{_httpPort}
            ServerRoot = .
            MaxClientConnections = 64
            MaxKeepAlives = 256
            KeepAliveTimeout = 60
            Charset = UTF-8

            [SPARQL]
            ResultSetMaxRows = {RowCap}

            """;

    public static async Task<VirtuosoServer> StartAsync()
    {
        var server = new VirtuosoServer();
        await server.RestartAsync();
        await server.ExecuteAsync(Setup);
        return server;
    }

    /// <summary>Runs SQL as the administrator.</summary>
    public async Task<string> ExecuteAsync(string sql)
    {
        var result = await Command.RunAsync(
            "isql-vt",
            $"127.0.0.1:{_sqlPort}",
            "dba",
            "dba",
            _folder.Write("script.sql", sql + "\n")
        );
        var text = result.Output + result.Error;
        return text.Contains("*** Error", StringComparison.Ordinal)
            ? throw new InvalidOperationException(text)
            : text;
    }

    /// <summary>Kills it without warning. What was loaded survives.</summary>
    public void Stop() => _process?.Dispose();

    /// <summary>Starts it on the same port and data, stopping it first if it runs.</summary>
    public async Task RestartAsync()
    {
        Stop();
        File.Delete(_folder.PathOf("virtuoso.lck"));
        var start = new ProcessStartInfo(
            "virtuoso-t",
            ["-c", _folder.Write("virtuoso.ini", Configuration), "+foreground"]
        )
        {
            WorkingDirectory = _folder.Path,
        };
        _process = await ChildProcess.ListeningAsync(start, _httpPort);
        await _process.WaitUntilAsync(() => Loopback.IsListeningAsync(_sqlPort));
    }

    public void Dispose()
    {
        Stop();
        _folder.Dispose();
    }
}

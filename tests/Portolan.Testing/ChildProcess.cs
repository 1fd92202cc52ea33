using System.Collections.Concurrent;
using System.Diagnostics;

namespace Portolan.Testing;

/// <summary>A server that a test has started. It is killed when disposed, or else when this process ends.</summary>
public sealed class ChildProcess : IDisposable
{
    private static readonly TimeSpan StartLimit = TimeSpan.FromMinutes(3);

    private readonly Process _process;
    private readonly ConcurrentQueue<string?> _lines = new();
    private int _disposed;

    public ChildProcess(ProcessStartInfo start)
    {
        _process = Command.Start(start);
        _process.OutputDataReceived += (_, line) => _lines.Enqueue(line.Data);
        _process.ErrorDataReceived += (_, line) => _lines.Enqueue(line.Data);
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
        Id = _process.Id;
        AtExit.Dispose(this);
    }

    public int Id { get; }

    /// <summary>What it has written so far, to standard output and standard error.</summary>
    public string Output => string.Join('\n', _lines);

    /// <summary>Resident bytes.</summary>
    public long Memory => Refreshed().WorkingSet64;

    /// <summary>The most resident bytes since it started.</summary>
    public long PeakMemory => Refreshed().PeakWorkingSet64;

    public TimeSpan ProcessorTime => Refreshed().TotalProcessorTime;

    /// <summary>Starts a server, and waits until it listens on the port.</summary>
    public static async Task<ChildProcess> ListeningAsync(ProcessStartInfo start, int port)
    {
        var child = new ChildProcess(start);
        await child.WaitUntilAsync(() => Loopback.IsListeningAsync(port));
        return child;
    }

    /// <summary>Waits for a sign that it has started. If it ends instead, the exception has its output.</summary>
    public async Task WaitUntilAsync(Func<Task<bool>> started)
    {
        var clock = Stopwatch.StartNew();
        while (!await started())
        {
            if (_process.HasExited || clock.Elapsed > StartLimit)
            {
                var program = _process.StartInfo.FileName;
                Dispose();
                throw new InvalidOperationException($"{program} did not start:\n{Output}");
            }

            await Task.Delay(10);
        }
    }

    /// <summary>Sends SIGTERM, and waits for the exit code.</summary>
    public async Task<int> TerminateAsync()
    {
        await Command.OutputAsync("sh", "-c", $"kill -TERM {Id}");
        await _process.WaitForExitAsync().WaitAsync(StartLimit);
        return _process.ExitCode;
    }

    public void Dispose()
    {
        if (Interlocked.Exchange(ref _disposed, 1) == 0)
        {
            _process.Kill(entireProcessTree: true);
            _process.WaitForExit();
            _process.Dispose();
        }
    }

    private Process Refreshed()
    {
        _process.Refresh();
        return _process;
    }
}

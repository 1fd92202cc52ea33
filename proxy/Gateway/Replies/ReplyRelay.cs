using System.Buffers;
using System.IO.Pipelines;
using Yarp.ReverseProxy.Forwarder;

namespace Portolan.Proxy.Gateway;

/// <summary>
/// Carries one reply through YARP, and judges it on the way. Its start is held back: if it ends within the hold, a header
/// can say whether it is broken. Otherwise it streams, and a break in it breaks the client's connection too.
/// </summary>
/// <param name="finished">Gets a reply that streams, before the client has its end, or gets its start once that is too large to keep.</param>
internal sealed class ReplyRelay(
    SparqlRequest request,
    Uri url,
    GatewaySettings settings,
    TimeProvider clock,
    Func<Reply, Task> finished
) : HttpTransformer, IAsyncDisposable
{
    private const int Piece = 32 * 1024;

    private readonly CancellationTokenSource _stop = new();
    private ArrayBufferWriter<byte> _bytes = null!;
    private ReplyJudge _judge = null!;
    private Stream _body = Stream.Null;
    private Task _pump = Task.CompletedTask;

    public bool MayStore { get; init; }

    /// <summary>The reply, if it ended within the hold. It has not been sent.</summary>
    public Reply? Held { get; private set; }

    /// <summary>Why <see cref="Held"/> is only a start, if the endpoint's connection broke within the hold.</summary>
    public IOException? Break { get; private set; }

    public override ValueTask TransformRequestAsync(
        HttpContext httpContext,
        HttpRequestMessage proxyRequest,
        string destinationPrefix,
        CancellationToken cancellationToken
    )
    {
        proxyRequest.RequestUri = url;
        return default;
    }

    public override async ValueTask<bool> TransformResponseAsync(
        HttpContext httpContext,
        HttpResponseMessage? proxyResponse,
        CancellationToken cancellationToken
    )
    {
        if (proxyResponse is null)
        {
            return false;
        }

        _judge = new ReplyJudge(request, proxyResponse, MayStore);
        _body = await proxyResponse.Content.ReadAsStreamAsync(cancellationToken);

        // One byte more than it holds lets the read that finds the end fit too.
        _bytes = new(
            (int)
                Math.Min(
                    proxyResponse.Content.Headers.ContentLength ?? 4096,
                    Math.Max(settings.HoldBytes, Piece)
                ) + 1
        );
        Task<int>? pending;
        try
        {
            pending = await HoldAsync(cancellationToken);
        }
        catch (IOException broken) when (!cancellationToken.IsCancellationRequested)
        {
            Break = broken;
            Held = _judge.BreakOff(_bytes.WrittenMemory);
            return false;
        }

        if (pending is null)
        {
            Held = _judge.Conclude(_bytes.WrittenMemory);
            return false;
        }

        // The pipe takes all that can be kept, so a slow client does not hold up those who wait for the same reply.
        var pipe = new Pipe(
            new(
                pauseWriterThreshold: settings.EntryBytes + (2 * Piece),
                resumeWriterThreshold: settings.EntryBytes,
                minimumSegmentSize: Piece
            )
        );
        ReplyHeaders.Write(_judge.Headers, httpContext);
        proxyResponse.Content = new StreamContent(pipe.Reader.AsStream());
        _pump = PumpAsync(pending, pipe.Writer);
        return true;
    }

    /// <summary>Sends the reply if it was held. One that streamed has been sent.</summary>
    public async Task SendHeldAsync(HttpContext context)
    {
        if (Break is not null)
        {
            throw Forwarder.Fail(context, Forwarder.BrokeOff(Break));
        }

        if (Held is not null)
        {
            await finished(Held);
            await Held.WriteAsync(context);
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (!_pump.IsCompleted)
        {
            await _stop.CancelAsync();
            await _pump;
        }

        await _body.DisposeAsync();
        _stop.Dispose();
    }

    /// <summary>Reads until the hold is over, and gives the read then under way. Null if the reply has ended.</summary>
    private async Task<Task<int>?> HoldAsync(CancellationToken cancellation)
    {
        using var abandoned = cancellation.UnsafeRegister(
            stop => ((CancellationTokenSource)stop!).Cancel(),
            _stop
        );
        if (_judge.AnnouncedFailure != ReplyFailure.None)
        {
            return await HoldFailureAsync();
        }

        var started = clock.GetTimestamp();
        while (true)
        {
            var read = ReadAsync();
            if (
                !read.IsCompleted
                && TimeSpan.FromSeconds(settings.Hold) - clock.GetElapsedTime(started) is { Ticks: > 0 } left
            )
            {
                await ((Task)read)
                    .WaitAsync(left, clock, CancellationToken.None)
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }

            if (!read.IsCompleted || _bytes.WrittenCount > settings.HoldBytes)
            {
                return read;
            }

            if (Accept(await read).IsEmpty)
            {
                return null;
            }
        }
    }

    /// <summary>A handler may yet answer in place of a failure, so one is held for as long as it can be kept.</summary>
    private async Task<Task<int>?> HoldFailureAsync()
    {
        while (_bytes.WrittenCount <= Math.Max(settings.HoldBytes, settings.EntryBytes))
        {
            if (Accept(await ReadAsync()).IsEmpty)
            {
                return null;
            }
        }

        return ReadAsync();
    }

    private async Task PumpAsync(Task<int> read, PipeWriter client)
    {
        try
        {
            var isKept = true;
            await client.WriteAsync(_bytes.WrittenMemory, _stop.Token);
            for (; Accept(await read) is { IsEmpty: false } piece; read = ReadAsync())
            {
                if (isKept && _bytes.WrittenCount > settings.EntryBytes)
                {
                    await finished(_judge.Truncate(_bytes.WrittenMemory));
                    (isKept, _bytes) = (false, new(Piece));
                }

                await client.WriteAsync(piece, _stop.Token);
                if (!isKept)
                {
                    _bytes.ResetWrittenCount();
                }
            }

            await (isKept ? finished(_judge.Conclude(_bytes.WrittenMemory)) : Task.CompletedTask);
            await client.CompleteAsync(
                _judge.IsBrokenUnannounced
                    ? new IOException("The endpoint's reply is not a whole document.")
                    : null
            );
        }
        catch (Exception failure)
        {
            // YARP meets it as it reads the pipe.
            await client.CompleteAsync(failure);
        }
    }

    private Task<int> ReadAsync() =>
        _body.ReadAsync(_bytes.GetMemory(_bytes.FreeCapacity > 0 ? 1 : Piece), _stop.Token).AsTask();

    private ReadOnlyMemory<byte> Accept(int count)
    {
        _bytes.Advance(count);
        var piece = _bytes.WrittenMemory[^count..];
        _judge.Read(piece.Span);
        return piece;
    }
}

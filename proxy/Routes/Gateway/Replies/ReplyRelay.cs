using System.Buffers;
using System.IO.Pipelines;
using Portolan.Proxy.Transport;
using Yarp.ReverseProxy.Forwarder;

namespace Portolan.Proxy.Routes.Gateway;

/// <summary>
/// Carries one reply through YARP, and judges it on the way. Its start is held back: if it ends within the hold, a header
/// can say whether it is broken. Otherwise it streams, and a break in it breaks the client's connection too.
/// </summary>
/// <param name="onReply">Gets the reply before the client has its end, or gets its start once that is too large to keep.</param>
internal sealed class ReplyRelay(
    SparqlRequest request,
    Uri url,
    GatewaySettings settings,
    TimeProvider clock,
    Func<Reply, Task> onReply
) : HttpTransformer, IAsyncDisposable
{
    private const int Piece = 32 * 1024;
    private const int UsualLength = 4096;

    private readonly CancellationTokenSource _stop = new();
    private ArrayBufferWriter<byte> _bytes = null!;
    private ReplyJudge _judge = null!;
    private Stream _body = Stream.Null;
    private Task _pump = Task.CompletedTask;

    // Why the held reply is only a start, if the endpoint's connection broke within the hold.
    private Exception? _break;

    public bool MayStore { get; init; } = true;

    /// <summary>The reply, if it ended within the hold. It has not been sent.</summary>
    public Reply? Held { get; private set; }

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

    /// <returns>Whether YARP is to copy the body.</returns>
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

        _judge = new ReplyJudge(request, proxyResponse, MayStore)
        {
            Lifetime = settings.ObeyCacheControl ? StatedLifetime.Of(proxyResponse, clock) : null,
        };
        _body = await proxyResponse.Content.ReadAsStreamAsync(cancellationToken);

        // One byte more than it holds lets the read that finds the end fit too.
        var expected = proxyResponse.Content.Headers.ContentLength ?? UsualLength;
        _bytes = new((int)Math.Min(expected, Math.Max(settings.HoldBytes, Piece)) + 1);
        if (await HoldAsync(cancellationToken) is not { } pendingRead)
        {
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
        _pump = PumpAsync(pendingRead, pipe.Writer);
        return true;
    }

    /// <summary>Sends the reply if it was held. One that streamed has been sent.</summary>
    public async Task SendHeldAsync(HttpContext context)
    {
        if (_break is not null)
        {
            Forwarder.MarkIncomplete(context);
            throw Forwarder.BrokeOff(_break);
        }

        if (Held is not null)
        {
            await onReply(Held);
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

    /// <summary>Reads until the hold is over, and gives the read then under way. Null if the reply is <see cref="Held"/>.</summary>
    private async Task<Task<int>?> HoldAsync(CancellationToken cancellation)
    {
        using var abandoned = cancellation.UnsafeRegister(
            stop => ((CancellationTokenSource)stop!).Cancel(),
            _stop
        );

        // A handler may yet answer in place of a failure, so one is held for as long as it can be kept.
        var isFailure = _judge.AnnouncedFailure != ReplyFailure.None;
        var mostBytes = isFailure ? Math.Max(settings.HoldBytes, settings.EntryBytes) : settings.HoldBytes;
        var started = clock.GetTimestamp();
        try
        {
            while (true)
            {
                var read = ReadAsync();
                var isInTime = isFailure || read.IsCompleted || await EndsWithinHoldAsync(read, started);
                if (!isInTime || _bytes.WrittenCount > mostBytes)
                {
                    return read;
                }

                if (Accept(await read).IsEmpty)
                {
                    Held = _judge.Conclude(_bytes.WrittenMemory);
                    return null;
                }
            }
        }
        catch (Exception broken)
            when (broken is IOException or InvalidDataException && !cancellation.IsCancellationRequested)
        {
            _break = broken;
            Held = _judge.BreakOff(_bytes.WrittenMemory);
            return null;
        }
    }

    private async Task<bool> EndsWithinHoldAsync(Task read, long started)
    {
        var left = TimeSpan.FromSeconds(settings.Hold) - clock.GetElapsedTime(started);
        if (left > TimeSpan.Zero)
        {
            await read.WaitAsync(left, clock, CancellationToken.None)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        return read.IsCompleted;
    }

    private async Task PumpAsync(Task<int> pendingRead, PipeWriter client)
    {
        try
        {
            await CopyAsync(pendingRead, client);
            if (_judge.IsBrokenUnannounced)
            {
                throw new IOException("The endpoint's reply is not a whole document.");
            }

            await client.CompleteAsync();
        }
        catch (Exception failure)
        {
            // YARP meets it as it reads the pipe.
            await client.CompleteAsync(failure);
        }
    }

    private async Task CopyAsync(Task<int> pendingRead, PipeWriter client)
    {
        await client.WriteAsync(_bytes.WrittenMemory, _stop.Token);
        var isKept = true;
        for (var piece = Accept(await pendingRead); !piece.IsEmpty; piece = Accept(await ReadAsync()))
        {
            if (isKept && _bytes.WrittenCount > settings.EntryBytes)
            {
                await onReply(_judge.Truncate(_bytes.WrittenMemory));
                isKept = false;
                _bytes = new(Piece);
            }

            await client.WriteAsync(piece, _stop.Token);
            if (!isKept)
            {
                _bytes.ResetWrittenCount();
            }
        }

        if (isKept)
        {
            await onReply(_judge.Conclude(_bytes.WrittenMemory));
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

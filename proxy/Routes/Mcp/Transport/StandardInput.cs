using System.Collections.Concurrent;
using System.IO.Pipelines;
using System.Text;
using ModelContextProtocol.Protocol;
using ModelContextProtocol.Server;

namespace Portolan.Proxy.Routes.Mcp.Transport;

/// <summary>
/// Passes standard input on, but holds its end back until the requests in it are answered. The SDK drops the answers that come
/// after the end, so a script that pipes its requests in would get none.
/// </summary>
/// <param name="patience">How long the end is held back at most.</param>
internal sealed class StandardInput(TimeSpan patience)
{
    private readonly ConcurrentDictionary<RequestId, TaskCompletionSource> _unanswered = new();

    public Stream Open(McpServerOptions options)
    {
        options.Filters.Message.OutgoingFilters.Add(send =>
            async (context, cancellation) =>
            {
                await send(context, cancellation);
                if (context.JsonRpcMessage is JsonRpcMessageWithId answer and not JsonRpcRequest)
                {
                    Settle(answer.Id);
                }
            }
        );

        var pipe = new Pipe();
        _ = Task.Run(() => CopyAsync(pipe.Writer));
        return pipe.Reader.AsStream();
    }

    private async Task CopyAsync(PipeWriter server)
    {
        try
        {
            using var input = new StreamReader(Console.OpenStandardInput(), Encoding.UTF8);
            while (await input.ReadLineAsync() is { } line)
            {
                var message = Encoding.UTF8.GetBytes(line + '\n');
                Note(MessageHead.TryRead(message));
                await server.WriteAsync(message);
            }

            Task answered = Task.WhenAll(_unanswered.Values.Select(request => request.Task));
            await answered.WaitAsync(patience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        finally
        {
            await server.CompleteAsync();
        }
    }

    private void Note(MessageHead? message)
    {
        switch (message)
        {
            case { Cancelled: { } cancelled }:
                Settle(cancelled);
                break;
            case { Method: not null, Id: { } id }:
                _unanswered.TryAdd(id, new(TaskCreationOptions.RunContinuationsAsynchronously));
                break;
        }
    }

    private void Settle(RequestId id)
    {
        if (_unanswered.TryRemove(id, out var request))
        {
            request.SetResult();
        }
    }
}

using System.Collections.Concurrent;
using ModelContextProtocol.Protocol;

namespace Portolan.Proxy.Routes.Mcp.Transport;

/// <summary>The calls under way, so that a later request from the same client can cancel one.</summary>
internal sealed class RunningCalls
{
    private readonly ConcurrentDictionary<Key, Call> _calls = new();

    public Call Begin(Agent agent, RequestId id, CancellationToken cancellation)
    {
        var key = KeyOf(agent, id);
        var call = new Call(ended => _calls.TryRemove(KeyValuePair.Create(key, ended)), cancellation);
        if (agent.Session is not null)
        {
            _calls.TryAdd(key, call);
        }

        return call;
    }

    public void Cancel(Agent agent, RequestId id) => _calls.GetValueOrDefault(KeyOf(agent, id))?.Cancel();

    private static Key KeyOf(Agent agent, RequestId id) => new(agent.Caller.Identity, agent.Session, id);

    internal sealed class Call(Action<Call> onEnd, CancellationToken cancellation) : IDisposable
    {
        private readonly CancellationTokenSource _source = CancellationTokenSource.CreateLinkedTokenSource(
            cancellation
        );

        public CancellationToken Token => _source.Token;

        public void Cancel()
        {
            try
            {
                _source.Cancel();
            }
            catch (ObjectDisposedException)
            {
                // The call has just ended by itself.
            }
        }

        public void Dispose()
        {
            onEnd(this);
            _source.Dispose();
        }
    }

    private readonly record struct Key(string Identity, string? Session, RequestId Id);
}

namespace Portolan.Graphs;

/// <summary>The bytes that concurrent explorations may hold between them, by their own estimates.</summary>
public sealed class MemoryAllowance(long capacity)
{
    private long _held;

    public long Capacity { get; } = capacity;

    public long Held => Interlocked.Read(ref _held);

    internal bool TryTake(long bytes)
    {
        if (Interlocked.Add(ref _held, bytes) <= Capacity)
        {
            return true;
        }

        Return(bytes);
        return false;
    }

    internal void Return(long bytes) => Interlocked.Add(ref _held, -bytes);
}

using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace Portolan.Testing;

/// <summary>Disposes, last first, what must not outlive this process, however the process is asked to end.</summary>
public static class AtExit
{
    private static readonly ConcurrentStack<IDisposable> Pending = new();

    static AtExit()
    {
        AppDomain.CurrentDomain.ProcessExit += (_, _) => DisposeAll();
        AppDomain.CurrentDomain.UnhandledException += (_, _) => DisposeAll();
        foreach (var signal in new[] { PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP })
        {
            Pending.Push(PosixSignalRegistration.Create(signal, _ => DisposeAll()));
        }
    }

    public static T Dispose<T>(T resource)
        where T : IDisposable
    {
        Pending.Push(resource);
        return resource;
    }

    private static void DisposeAll()
    {
        while (Pending.TryPop(out var resource))
        {
            resource.Dispose();
        }
    }
}

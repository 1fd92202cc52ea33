using System.Diagnostics;

namespace Portolan.Testing;

public static class Wait
{
    /// <summary>Waits for something that is sure to happen. The limit only ends a test that would hang.</summary>
    public static async Task UntilAsync(Func<Task<bool>> holds)
    {
        for (var watch = Stopwatch.StartNew(); !await holds(); await Task.Delay(20))
        {
            if (watch.Elapsed > TimeSpan.FromMinutes(1))
            {
                throw new TimeoutException("The condition never held.");
            }
        }
    }

    public static Task UntilAsync(Func<bool> holds) => UntilAsync(() => Task.FromResult(holds()));
}

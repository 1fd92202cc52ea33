using System.Diagnostics;

namespace Portolan.Testing;

public static class Eventually
{
    /// <summary>Waits for something that is sure to happen. The limit only ends a test that would hang.</summary>
    public static async Task HoldsAsync(Func<Task<bool>> holds)
    {
        for (var watch = Stopwatch.StartNew(); !await holds(); await Task.Delay(20))
        {
            if (watch.Elapsed > TimeSpan.FromMinutes(1))
            {
                throw new TimeoutException("The condition never held.");
            }
        }
    }

    public static Task HoldsAsync(Func<bool> holds) => HoldsAsync(() => Task.FromResult(holds()));
}

namespace Portolan.Sources.Catalog.Keeping;

/// <summary>Keeps one build behind users' requests.</summary>
internal sealed class BuildPace(
    CatalogContext context,
    BuildProgress progress,
    CancellationToken cancellation
)
{
    private static readonly TimeSpan QuietMoment = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(250);
    private const int MostMomentsAwaited = 5;

    private TimeSpan _busyBefore = context.Users.BusyTime;

    /// <summary>Waits until no user has been served for a moment, but not for ever, and not if the catalogue is asked for.</summary>
    public async Task AwaitQuietAsync()
    {
        for (var moment = 0; moment < MostMomentsAwaited && !progress.Asked.IsCompleted; moment++)
        {
            var busy = context.Users.BusyTime;
            await Task.WhenAny(progress.Asked, Task.Delay(QuietMoment, context.Clock, cancellation));
            if (context.Users.BusyTime == busy)
            {
                break;
            }
        }

        cancellation.ThrowIfCancellationRequested();
        Restart();
    }

    /// <summary>Pauses in proportion to the time for which the last step ran alongside users' requests.</summary>
    public async Task YieldAsync()
    {
        var owed = (context.Users.BusyTime - _busyBefore) * context.Settings.Yield;
        while (owed > TimeSpan.Zero && !progress.IsAwaited)
        {
            var busy = context.Users.BusyTime;
            var pause = owed < Glance ? owed : Glance;
            await Task.Delay(pause, context.Clock, cancellation);
            owed -= pause;
            var usersHaveLeft = context.Users.BusyTime == busy;
            if (usersHaveLeft)
            {
                break;
            }
        }

        Restart();
    }

    /// <summary>Forgets the time in which the build did no work.</summary>
    public void Restart() => _busyBefore = context.Users.BusyTime;
}

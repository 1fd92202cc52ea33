namespace Portolan.Sources.Redis;

/// <summary>A rate, kept by giving each request the next free turn (the generic cell rate algorithm).</summary>
/// <param name="Rate">Turns a second.</param>
/// <param name="Burst">How many turns may be taken at once after a rest.</param>
/// <param name="Queues">Whether a turn that is yet to come is booked. If not, the caller is only told when to return.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record Pace(double Rate, int Burst, bool Queues)
{
    internal double Interval => 1 / Rate;

    /// <summary>How many seconds ahead of the even pace a turn may be taken.</summary>
    internal double Lead => (Burst - 1) * Interval;
}

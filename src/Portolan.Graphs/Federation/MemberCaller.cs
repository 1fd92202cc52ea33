namespace Portolan.Graphs.Federation;

/// <summary>
/// Calls the members of a federation side by side. If the request allows a partial answer, one that fails is named in the
/// answer's reason and not asked again, and the others go on.
/// </summary>
internal sealed class MemberCaller(Budget request)
{
    // A source that hangs must leave the others time to finish the answer.
    private const double ShareOfTimeLeft = 0.6;

    private static readonly TimeSpan ShortestWait = TimeSpan.FromSeconds(0.5);

    /// <returns>The outcomes of the members that are not left out, in the members' order.</returns>
    public async Task<IReadOnlyList<T>> CallAsync<T>(
        Visit visit,
        IEnumerable<FederationMember> members,
        Func<FederationMember, Visit, Task<T>> call
    )
    {
        // A file answers on the thread that calls it, and would hold up the requests to the endpoints.
        var calls = members
            .Where(member => !member.IsLeftOut)
            .Select(member => Task.Run(() => TryCallAsync(visit, member, call), CancellationToken.None));
        return [.. (await Task.WhenAll(calls)).SelectMany(outcome => outcome)];
    }

    private static async Task<T> CallInTimeAsync<T>(
        Visit visit,
        FederationMember member,
        Func<FederationMember, Visit, Task<T>> call
    )
    {
        var whole = visit.Budget;
        var wait = (whole.Limits.Timeout - whole.Elapsed) * ShareOfTimeLeft;
        var seconds = Math.Round(Math.Max(wait.TotalSeconds, ShortestWait.TotalSeconds), 1);
        using var part = whole.Part(whole.Limits with { Timeout = TimeSpan.FromSeconds(seconds) });
        try
        {
            var outcome = await part.EnforceAsync(() => call(member, visit.With(part)));
            if (part.Reason is { } reason)
            {
                whole.MarkIncomplete(member.Source.Blame(new PortolanException(Fault.Inexact, reason)));
            }

            whole.TakeOverMemoryOf(part);
            return outcome;
        }
        catch (PortolanException late)
            when (late.Fault == Fault.TimedOut && part.Token.IsCancellationRequested)
        {
            var message =
                $"It did not answer in {seconds} seconds, its share of timeout={whole.Limits.Timeout.TotalSeconds}.";
            throw member.Source.Blame(new PortolanException(Fault.TimedOut, message));
        }
    }

    /// <returns>The outcome, or nothing if the member has just been left out.</returns>
    private async Task<T[]> TryCallAsync<T>(
        Visit visit,
        FederationMember member,
        Func<FederationMember, Visit, Task<T>> call
    )
    {
        try
        {
            return
            [
                await (
                    visit.Budget.Limits.AllowPartial
                        ? CallInTimeAsync(visit, member, call)
                        : call(member, visit)
                ),
            ];
        }
        catch (PortolanException failure) when (LeavesOut(failure, visit))
        {
            member.IsLeftOut = true;
            request.MarkIncomplete(failure);
            return [];
        }
    }

    private bool LeavesOut(PortolanException failure, Visit visit)
    {
        const int BadRequest = 400;
        var isClientsToMend = failure.Challenges.Count > 0 || failure.UpstreamStatus == BadRequest;
        if (!request.Limits.AllowPartial || isClientsToMend)
        {
            return false;
        }

        // Optional work, such as a probe, has a strict budget of its own. Its failure says nothing of the source's health.
        var isOptionalWork = !visit.Budget.Limits.AllowPartial;
        return failure.Fault switch
        {
            Fault.Unavailable => true,
            Fault.Upstream or Fault.TimedOut => !isOptionalWork,
            _ => false,
        };
    }
}

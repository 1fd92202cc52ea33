using Portolan.Graphs;

namespace Portolan.Exploration.Names;

/// <summary>A term that a name may have meant, as a problem document lists it.</summary>
internal sealed record Candidate(
    string Id,
    string Label,
    string? Description,
    IReadOnlyList<CandidateType> Types
);

internal sealed record CandidateType(string Id, string Label);

/// <summary>A name that fits no term, or several equally well.</summary>
internal sealed class UnresolvedNameException(string message, IReadOnlyList<Candidate> candidates)
    : PortolanException(Fault.BadRequest, message)
{
    public IReadOnlyList<Candidate> Candidates { get; } = candidates;
}

namespace Portolan.Graphs;

/// <summary>What a triple term is made of.</summary>
public sealed record TripleParts(Term Subject, Term Predicate, Term Target)
{
    /// <summary>How deep the readers let triple terms nest. Code that takes one apart may therefore recurse.</summary>
    internal const int MaxDepth = 32;

    internal bool HasBlank => Subject.HasBlank || Target.HasBlank;
}

namespace Portolan.Graphs;

/// <summary>What a triple term is made of.</summary>
public sealed record TripleParts(Term Subject, Term Predicate, Term Target)
{
    /// <summary>How deep the readers let triple terms nest. Code that takes one apart may therefore recurse.</summary>
    internal const int MaxDepth = 32;

    internal static string TooDeep => $"Triple terms nest more than {MaxDepth} deep.";

    internal int Depth => 1 + Math.Max(Subject.Parts?.Depth ?? 0, Target.Parts?.Depth ?? 0);

    internal bool HasBlank => Subject.HasBlank || Target.HasBlank;
}

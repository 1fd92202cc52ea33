namespace Portolan.Graphs;

/// <summary>A triple of ids from one <see cref="TermTable"/>.</summary>
public readonly record struct Triple(int Subject, int Predicate, int Target);

/// <summary>A triple of terms, as it is read and written. <paramref name="Graph"/> is null in the default graph.</summary>
public readonly record struct Statement(Term Subject, Term Predicate, Term Target, Term? Graph = null);

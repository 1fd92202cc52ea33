using Portolan.Graphs;

namespace Portolan.Conformance.RdfSyntaxes;

/// <summary>Whether two sets of statements differ only in the labels of blank nodes and the case of language tags.</summary>
internal sealed class Isomorphism
{
    private readonly Statement[] _left;
    private readonly HashSet<Statement> _right;
    private readonly Term[] _leftBlanks;
    private readonly Term[] _rightBlanks;
    private readonly Dictionary<Term, Term> _mapping = [];

    private Isomorphism(IEnumerable<Statement> left, IEnumerable<Statement> right)
    {
        _left = [.. left.Select(each => Map(each, LowerCased)).Distinct()];
        _right = [.. right.Select(each => Map(each, LowerCased))];
        _leftBlanks = [.. _left.SelectMany(BlanksOf).Distinct()];
        _rightBlanks = [.. _right.SelectMany(BlanksOf).Distinct()];
    }

    public static bool Holds(IEnumerable<Statement> left, IEnumerable<Statement> right)
    {
        var search = new Isomorphism(left, right);
        return search._left.Length == search._right.Count && search.Extend();
    }

    private static Term LowerCased(Term term) =>
        term.LanguageAndDirection is { } tag ? Term.Literal(term.Value, tag.ToLowerInvariant()) : term;

    private static Statement Map(Statement statement, Func<Term, Term> replace) =>
        new(
            statement.Subject.Map(replace),
            statement.Predicate,
            statement.Target.Map(replace),
            statement.Graph?.Map(replace)
        );

    private static IEnumerable<Term> BlanksOf(Statement statement) =>
        new[] { statement.Subject, statement.Target, statement.Graph ?? statement.Subject }
            .SelectMany(term => term.Leaves())
            .Where(term => term.IsBlank);

    private bool Extend()
    {
        var settled = _left.Where(statement => BlanksOf(statement).All(_mapping.ContainsKey));
        if (
            !settled.All(statement =>
                _right.Contains(Map(statement, term => _mapping.GetValueOrDefault(term, term)))
            )
        )
        {
            return false;
        }

        if (_mapping.Count == _leftBlanks.Length)
        {
            return true;
        }

        var next = _leftBlanks[_mapping.Count];
        foreach (var candidate in _rightBlanks.Except(_mapping.Values).ToList())
        {
            _mapping[next] = candidate;
            if (Extend())
            {
                return true;
            }

            _mapping.Remove(next);
        }

        return false;
    }
}

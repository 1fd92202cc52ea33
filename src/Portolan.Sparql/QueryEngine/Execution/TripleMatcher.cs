using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Algebra;
using Portolan.Sparql.QueryEngine.Execution.Rows;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.Execution;

/// <summary>Matches one triple pattern against an index, for each solution so far.</summary>
internal sealed class TripleMatcher(Executor executor, TripleMatch pattern)
{
    // A reader that needs few solutions gets its first ones before a large scan ends.
    private const int BatchSize = 4096;

    private readonly Position _subject = executor.Slots.PositionOf(pattern.Subject, executor.Terms);
    private readonly Position _predicate = executor.Slots.PositionOf(pattern.Predicate, executor.Terms);
    private readonly Position _object = executor.Slots.PositionOf(pattern.Object, executor.Terms);

    public async IAsyncEnumerable<List<int[]>> Run(List<int[]> input, Scope scope)
    {
        var counter = executor.NewCounter();
        List<int[]> matches = [];
        foreach (var target in SpellingsOfObject())
        {
            var wanted = input.Select(row => new Triple(
                _subject.In(row),
                _predicate.In(row),
                target.In(row)
            ));
            var index = await scope.Graph.IndexAsync(wanted);
            foreach (var row in input)
            {
                executor.Budget.Token.ThrowIfCancellationRequested();
                foreach (var triple in index.Match(_subject.In(row), _predicate.In(row), target.In(row)))
                {
                    // A variable may stand twice in one pattern.
                    var match = row.Copy();
                    if (
                        _subject.TryBind(match, triple.Subject)
                        && _predicate.TryBind(match, triple.Predicate)
                        && target.TryBind(match, triple.Target)
                    )
                    {
                        matches.Add(counter.Count(match));
                    }

                    if (matches.Count == BatchSize)
                    {
                        yield return matches;
                        matches = [];
                    }
                }
            }
        }

        yield return matches;
    }

    /// <summary>Terms keep the case of their language tags, and a pattern's tag matches in any of the usual ones.</summary>
    private IEnumerable<Position> SpellingsOfObject()
    {
        if (pattern.Object is not Constant { Term: { LanguageAndDirection: { } tag } text })
        {
            return [_object];
        }

        var subtags = tag.ToLowerInvariant().Split('-');
        var usual = string.Join(
            '-',
            subtags.Select((subtag, index) => index == 0 ? subtag : UsualCase(subtag))
        );
        return new[] { tag, usual, tag.ToLowerInvariant(), tag.ToUpperInvariant() }
            .Select(spelling => executor.Terms.Intern(Term.Literal(text.Value, spelling)))
            .Distinct()
            .Select(Position.OfTerm);

        // RFC 5646 writes a region in capitals, and a script with one.
        static string UsualCase(string subtag) =>
            subtag.Length switch
            {
                2 => subtag.ToUpperInvariant(),
                4 => char.ToUpperInvariant(subtag[0]) + subtag[1..],
                _ => subtag,
            };
    }
}

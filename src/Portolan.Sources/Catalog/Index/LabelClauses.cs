using Lucene.Net.Index;
using Lucene.Net.Search;
using Lucene.Net.Util.Automaton;
using Portolan.Graphs.Catalog;

namespace Portolan.Sources.Catalog.Index;

/// <summary>The Lucene queries for one text, from the strictest to the loosest.</summary>
internal sealed class LabelClauses(string folded, IndexedWords vocabulary)
{
    private const int MostWords = 32;
    private const int ShortestInside = 3;
    private const int ShortestUnfinished = 5;

    private readonly LabelWord[] _words = [.. LabelWords.OfQuery(folded).Take(MostWords)];

    /// <summary>The queries that take the text as it was typed.</summary>
    public IEnumerable<(LabelFit Fit, Query Query)> AsTyped()
    {
        yield return (LabelFit.Exact, new TermQuery(new Term(LabelFields.Whole, LabelFields.HashOf(folded))));
        if (_words.Length == 0)
        {
            yield break;
        }

        yield return (LabelFit.Words, All(Itself));
        yield return (LabelFit.Prefixes, All(Prefix));

        var insides = _words.ToDictionary(word => word, Inside);
        if (insides.Values.Any(query => query is not null))
        {
            yield return (LabelFit.Inside, All(word => Either(Prefix(word), insides[word])));
        }
    }

    /// <summary>The queries that allow one typo in each word, and then two in the long words.</summary>
    public IEnumerable<Query> WithTypos()
    {
        var near = _words.ToDictionary(word => word, word => Near(word, typos: 1));
        if (near.Values.All(query => query is null))
        {
            yield break;
        }

        yield return All(word => (Query?)near[word] ?? Itself(word));
        yield return All(word => Either(Prefix(word), near[word]));
        if (_words.Any(word => AllowedTypos(word) == 2))
        {
            yield return All(word => Either(Prefix(word), Near(word, typos: 2) ?? near[word]));
        }
    }

    /// <summary>The query for a typo in a last word that is still being typed, or null if that word is too short.</summary>
    public Query? WithUnfinishedTypo()
    {
        if (_words is not [.., { Text.Length: >= ShortestUnfinished } last] || AllowedTypos(last) == 0)
        {
            return null;
        }

        var starts = BasicOperations.Concatenate(Within(last, typos: 1), BasicAutomata.MakeAnyString());
        var unfinished = new AutomatonQuery(new Term(LabelFields.Word, last.Text), starts);
        return All(word => word == last ? unfinished : Either(Prefix(word), Near(word, typos: 1)));
    }

    // In a short word or a number, one edit makes another word altogether.
    private static int AllowedTypos(LabelWord word)
    {
        if (word.IsSpaceless || word.Text.All(char.IsDigit))
        {
            return 0;
        }

        return word.Text.Length switch
        {
            < 3 => 0,
            < 6 => 1,
            _ => 2,
        };
    }

    private static TermQuery Itself(LabelWord word) => new(new Term(LabelFields.Word, word.Text));

    private static Query Prefix(LabelWord word)
    {
        if (word.IsSpaceless)
        {
            return Itself(word);
        }

        var isIndexed = word.Text.Length <= LabelFields.LongestStart && !word.Text.Any(char.IsSurrogate);
        return isIndexed
            ? new TermQuery(new Term(LabelFields.Start, word.Text))
            : new PrefixQuery(new Term(LabelFields.Word, word.Text));
    }

    private static AutomatonQuery? Near(LabelWord word, int typos) =>
        AllowedTypos(word) < typos ? null : new(new Term(LabelFields.Word, word.Text), Within(word, typos));

    private static Automaton Within(LabelWord word, int typos) =>
        new LevenshteinAutomata(word.Text, withTranspositions: true).ToAutomaton(typos);

    private static Query Either(Query first, Query? second) =>
        second is null ? first : new BooleanQuery { { first, Occur.SHOULD }, { second, Occur.SHOULD } };

    private Query? Inside(LabelWord word) =>
        word.IsSpaceless || word.Text.Length < ShortestInside ? null : vocabulary.Inside(word.Text);

    private BooleanQuery All(Func<LabelWord, Query> clause)
    {
        var all = new BooleanQuery();
        foreach (var word in _words)
        {
            all.Add(clause(word), Occur.MUST);
        }

        return all;
    }
}

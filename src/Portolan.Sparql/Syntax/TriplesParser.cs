using Portolan.Graphs;

namespace Portolan.Sparql.Syntax;

/// <summary>A variable, or else a constant. A blank node of the query is a variable whose name starts with <c>#</c>.</summary>
internal readonly record struct Slot(string? Variable, Term Constant = default)
{
    public bool IsBlank => Variable is ['#', ..];
}

/// <param name="Path">Null where the predicate is one IRI or a variable.</param>
internal sealed record TriplePattern(Slot Subject, Slot Predicate, Slot Target, PropertyPath? Path = null)
{
    public IEnumerable<string> Variables =>
        new[] { Subject, Predicate, Target }.Select(slot => slot.Variable).OfType<string>();
}

/// <param name="Operator">One of <c>^ / | ! * + ?</c>, or a space for the one predicate <paramref name="Iri"/>.</param>
internal sealed record PropertyPath(char Operator, IReadOnlyList<PropertyPath> Parts, Term Iri = default);

/// <summary>Reads a block of triple patterns, with its paths, blank nodes and collections.</summary>
internal sealed class TriplesParser(TokenReader reader)
{
    private readonly List<TriplePattern> _triples = [];

    public static IReadOnlyList<TriplePattern> Read(Excerpt source) =>
        new TriplesParser(source.Reader()).ReadAll();

    private static Slot Syntax(string name) => new(null, Term.Iri(Rdf.Namespace + name));

    private List<TriplePattern> ReadAll()
    {
        while (!reader.AtEnd)
        {
            var before = _triples.Count;
            var subject = ReadNode();
            if (_triples.Count == before || !(reader.AtEnd || reader.Is(".")))
            {
                ReadProperties(subject);
            }

            _ = reader.AtEnd || reader.Take(".") ? 0 : throw reader.Expected(".", ";", ",");
        }

        return _triples;
    }

    private void ReadProperties(Slot subject)
    {
        for (var more = true; more; )
        {
            var variable = reader.TakeVariable();
            var path = variable is null ? ReadPath() : null;
            do
            {
                var target = ReadNode();
                _triples.Add(
                    new TriplePattern(
                        subject,
                        new Slot(variable, path?.Iri ?? default),
                        target,
                        path?.Operator == ' ' ? null : path
                    )
                );
            } while (reader.Take(","));

            for (more = false; reader.Take(";"); )
            {
                more = !reader.AtEnd && !reader.IsAny(".", "]");
            }
        }
    }

    private Slot ReadNode()
    {
        var fresh = new Slot($"#{reader.Index}");
        if (reader.Take("["))
        {
            if (!reader.Is("]"))
            {
                ReadProperties(fresh);
            }

            reader.Expect("]");
            return fresh;
        }

        return reader.Take("(") ? ReadCollection()
            : reader.Kind == TokenKind.BlankNode ? new Slot("#" + reader.TakeText())
            : reader.TakeVariable() is { } variable ? new Slot(variable)
            : new Slot(null, reader.ReadTerm());
    }

    private Slot ReadCollection()
    {
        var head = Cell();
        for (var cell = head; !reader.Take(")"); cell = _triples[^1].Target)
        {
            var item = ReadNode();
            _triples.AddRange(
                new TriplePattern(cell, Syntax("first"), item),
                new TriplePattern(cell, Syntax("rest"), Cell())
            );
        }

        return head;

        Slot Cell() => reader.Is(")") ? Syntax("nil") : new Slot($"#cell{reader.Index}");
    }

    private PropertyPath ReadPath() =>
        Joined('|', () => Joined('/', () => reader.Take("^") ? new('^', [ReadStep()]) : ReadStep()));

    private PropertyPath Joined(char symbol, Func<PropertyPath> read)
    {
        List<PropertyPath> parts = [read()];
        while (reader.Take($"{symbol}"))
        {
            parts.Add(read());
        }

        return parts is [var only] ? only : new PropertyPath(symbol, parts);
    }

    private PropertyPath ReadStep()
    {
        var step =
            reader.Take("!") ? new PropertyPath('!', ReadNegated())
            : reader.Take("(") ? Closed(ReadPath())
            : ReadPredicate();
        return reader.IsAny("*", "+", "?") ? new PropertyPath(reader.TakeText()[0], [step]) : step;
    }

    private List<PropertyPath> ReadNegated()
    {
        var (several, members) = (reader.Take("("), new List<PropertyPath>());
        while (members.Count == 0 ? !(several && reader.Is(")")) : several && reader.Take("|"))
        {
            members.Add(reader.Take("^") ? new PropertyPath('^', [ReadPredicate()]) : ReadPredicate());
        }

        return several ? Closed(members) : members;
    }

    private PropertyPath ReadPredicate() =>
        new(' ', [], reader.Take("a") ? Rdf.Type : Term.Iri(reader.ReadIri()));

    private T Closed<T>(T inner)
    {
        reader.Expect(")");
        return inner;
    }
}

using Portolan.Graphs;

namespace Portolan.Sources.Caching;

/// <summary>Reads and writes, for one step, the entries that hold what is known of a node in one direction.</summary>
/// <remarks>
/// An entry is a list of sections: when it was fetched, which step was fetched, and that step's links. So one look-up finds
/// the answer whether it was fetched for this step, for a wider one, or a predicate at a time.
/// </remarks>
internal sealed class NeighbourCodec
{
    private const int MaxSections = 16;

    private readonly Step _step;
    private readonly TermTable _terms;
    private readonly Freshness _freshness;
    private readonly byte[] _header;
    private readonly EntryWriter _entry = new();
    private readonly EntryWriter _links = new();

    // The few distinct steps that a frontier's sections were fetched for, each decoded once.
    private readonly List<(byte[] Header, Step Step)> _seen = [];

    public NeighbourCodec(Step step, TermTable terms, Freshness freshness)
    {
        (_step, _terms, _freshness) = (step, terms, freshness);

        // Nearly every wildcard skips the schema's namespaces, which a flag says in fewer bytes.
        var skipsSchema = Step.SchemaNamespaces.All(step.Skipped.Contains);
        _entry.Number((int)step.Reach);
        _entry.Texts(step.Predicates);
        _entry.Number(skipsSchema ? 1 : 0);
        _entry.Texts(skipsSchema ? [.. step.Skipped.Except(Step.SchemaNamespaces)] : step.Skipped);
        _header = _entry.Take();
    }

    /// <summary>The step's links, or null if the entry does not hold them all.</summary>
    public Link[]? Read(byte[]? entry)
    {
        try
        {
            return entry is null ? null : ReadExact(entry) ?? Assemble(entry);
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    /// <summary>An entry with the step's links, and with what is still of use in the old one.</summary>
    public byte[] Write(Link[] links, byte[]? old)
    {
        _links.Reset();
        _links.Number(links.Length);
        for (var i = 0; i < links.Length; i++)
        {
            _links.Term(
                i > 0 && links[i].Predicate == links[i - 1].Predicate
                    ? IGraphSource.Unbound
                    : links[i].Predicate,
                _terms
            );
            _links.Term(links[i].Node, _terms);
        }

        WriteSection(_freshness.Now, _header, _links.Written);
        try
        {
            var reader = new EntryReader(old);
            for (
                var count = 1;
                count < MaxSections && NextFresh(ref reader, out var time, out var header, out var body);
                count++
            )
            {
                if (!Covers(_step, StepOf(header)))
                {
                    WriteSection(time, header, body);
                }
            }
        }
        catch (InvalidDataException)
        {
            // The rest of a damaged entry is dropped.
        }

        return _entry.Take();
    }

    /// <summary>Whether every link of the narrow step is one of the wide step's: it may skip more, never less.</summary>
    private static bool Covers(Step wide, Step narrow) =>
        wide.Reach.HasFlag(narrow.Reach)
        && (
            narrow.IsWildcard
                ? wide.IsWildcard && wide.Skipped.All(prefix => !narrow.Follows(prefix))
                : narrow.Predicates.All(wide.Follows)
        );

    private Link[]? ReadExact(byte[] entry)
    {
        var reader = new EntryReader(entry);
        while (NextFresh(ref reader, out _, out var header, out var body))
        {
            if (header.SequenceEqual(_header))
            {
                return ReadLinks(body);
            }
        }

        return null;
    }

    private Link[]? Assemble(byte[] entry)
    {
        // A wildcard must come whole from one section. Named predicates can each come from another, newest first.
        var wanted = _step.IsWildcard
            ? [_step]
            : _step.Predicates.Select(iri => Step.Named(_step.Direction, iri)).ToList();
        var links = new List<Link>();
        var reader = new EntryReader(entry);
        while (wanted.Count > 0 && NextFresh(ref reader, out _, out var header, out var body))
        {
            var fetched = StepOf(header);
            if (wanted.FindAll(part => Covers(fetched, part)) is [_, ..] found)
            {
                wanted.RemoveAll(found.Contains);
                links.AddRange(
                    ReadLinks(body)
                        .Where(link =>
                            _step.Arrives(_terms[link.Node])
                            && found.Exists(part => part.Follows(_terms[link.Predicate].Value))
                        )
                );
            }
        }

        return wanted.Count == 0 ? [.. links] : null;
    }

    private Link[] ReadLinks(ReadOnlySpan<byte> body)
    {
        var reader = new EntryReader(body);
        var links = reader.Count() is > 0 and var count ? new Link[count] : [];
        for (int i = 0, predicate = IGraphSource.Unbound; i < links.Length; i++)
        {
            predicate = reader.Term(_terms) is >= 0 and var changed ? changed : predicate;
            links[i] =
                reader.Term(_terms) is >= 0 and var node && predicate >= 0
                    ? new Link(predicate, node)
                    : throw new InvalidDataException();
        }

        return links;
    }

    private bool NextFresh(
        ref EntryReader reader,
        out long time,
        out ReadOnlySpan<byte> header,
        out ReadOnlySpan<byte> body
    )
    {
        // Sections are newest first, so the first stale one ends the entry.
        time = reader.AtEnd ? 0 : reader.Number();
        var fresh = _freshness.Admits(time);
        header = fresh ? reader.Bytes() : default;
        body = fresh ? reader.Bytes() : default;
        return fresh;
    }

    private void WriteSection(long time, ReadOnlySpan<byte> header, ReadOnlySpan<byte> body)
    {
        _entry.Number(time);
        _entry.Bytes(header);
        _entry.Bytes(body);
    }

    private Step StepOf(ReadOnlySpan<byte> header)
    {
        foreach (var (bytes, known) in _seen)
        {
            if (header.SequenceEqual(bytes))
            {
                return known;
            }
        }

        var reader = new EntryReader(header);
        var (reach, predicates, schema) = (
            (Reach)reader.Number(),
            reader.Texts(),
            reader.Number() == 1 ? Step.SchemaNamespaces : []
        );
        var step =
            predicates.Length > 0
                ? Step.Named(_step.Direction, predicates)
                : Step.Any(_step.Direction, reach, [.. schema, .. reader.Texts()]);
        _seen.Add((header.ToArray(), step));
        return step;
    }
}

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
        _step = step;
        _terms = terms;
        _freshness = freshness;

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
        if (entry is null)
        {
            return null;
        }

        try
        {
            return ReadExact(entry) ?? Assemble(entry);
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    /// <summary>An entry with the step's links, and with what is still of use in the old one.</summary>
    public byte[] Write(Link[] links, byte[]? old)
    {
        WriteSection(new Section(_freshness.Now, _header, Encode(links)));
        try
        {
            KeepUncoveredSections(old);
        }
        catch (InvalidDataException)
        {
            // The rest of a damaged entry is dropped.
        }

        return _entry.Take();
    }

    /// <summary>Whether every link of the narrow step is one of the wide step's: it may skip more, never less.</summary>
    private static bool Covers(Step wide, Step narrow)
    {
        if (!wide.Reach.HasFlag(narrow.Reach))
        {
            return false;
        }

        if (!narrow.IsWildcard)
        {
            return narrow.Predicates.All(wide.Follows);
        }

        return wide.IsWildcard && !wide.Skipped.Any(narrow.Follows);
    }

    /// <summary>A link that has the predicate of the one before leaves it unbound.</summary>
    private ReadOnlySpan<byte> Encode(Link[] links)
    {
        _links.Reset();
        _links.Number(links.Length);
        var predicate = IGraphSource.Unbound;
        foreach (var link in links)
        {
            _links.Term(link.Predicate == predicate ? IGraphSource.Unbound : link.Predicate, _terms);
            _links.Term(link.Node, _terms);
            predicate = link.Predicate;
        }

        return _links.Written;
    }

    private void KeepUncoveredSections(byte[]? old)
    {
        var reader = new EntryReader(old);
        for (var count = 1; count < MaxSections && NextFresh(ref reader, out var section); count++)
        {
            if (!Covers(_step, StepOf(section.Header)))
            {
                WriteSection(section);
            }
        }
    }

    private Link[]? ReadExact(byte[] entry)
    {
        var reader = new EntryReader(entry);
        while (NextFresh(ref reader, out var section))
        {
            if (section.Header.SequenceEqual(_header))
            {
                return Decode(section.Links);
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
        while (wanted.Count > 0 && NextFresh(ref reader, out var section))
        {
            var fetched = StepOf(section.Header);
            var covered = wanted.FindAll(part => Covers(fetched, part));
            if (covered.Count > 0)
            {
                wanted.RemoveAll(covered.Contains);
                links.AddRange(Decode(section.Links).Where(link => IsAlong(covered, link)));
            }
        }

        return wanted.Count == 0 ? [.. links] : null;
    }

    private bool IsAlong(List<Step> parts, Link link) =>
        _step.Arrives(_terms[link.Node]) && parts.Exists(part => part.Follows(_terms[link.Predicate].Value));

    private Link[] Decode(ReadOnlySpan<byte> bytes)
    {
        var reader = new EntryReader(bytes);
        var count = reader.Count();
        if (count == 0)
        {
            return [];
        }

        var links = new Link[count];
        var predicate = IGraphSource.Unbound;
        for (var i = 0; i < count; i++)
        {
            var stated = reader.Term(_terms);
            if (stated != IGraphSource.Unbound)
            {
                predicate = stated;
            }

            var node = reader.Term(_terms);
            if (predicate == IGraphSource.Unbound || node == IGraphSource.Unbound)
            {
                throw new InvalidDataException();
            }

            links[i] = new Link(predicate, node);
        }

        return links;
    }

    /// <summary>Sections are newest first, so the first stale one ends the entry.</summary>
    private bool NextFresh(ref EntryReader reader, out Section section)
    {
        section = default;
        if (reader.AtEnd)
        {
            return false;
        }

        var time = reader.Number();
        if (!_freshness.Admits(time))
        {
            return false;
        }

        var header = reader.Bytes();
        section = new Section(time, header, reader.Bytes());
        return true;
    }

    private void WriteSection(Section section)
    {
        _entry.Number(section.Time);
        _entry.Bytes(section.Header);
        _entry.Bytes(section.Links);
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
        var reach = (Reach)reader.Number();
        var predicates = reader.Texts();
        var schema = reader.Number() == 1 ? Step.SchemaNamespaces : [];
        var step =
            predicates.Length > 0
                ? Step.Named(_step.Direction, predicates)
                : Step.Any(_step.Direction, reach, [.. schema, .. reader.Texts()]);
        _seen.Add((header.ToArray(), step));
        return step;
    }

    /// <param name="header">The step that was fetched.</param>
    private readonly ref struct Section(long time, ReadOnlySpan<byte> header, ReadOnlySpan<byte> links)
    {
        public long Time { get; } = time;

        public ReadOnlySpan<byte> Header { get; } = header;

        public ReadOnlySpan<byte> Links { get; } = links;
    }
}

using System.Text;
using System.Xml;
using Portolan.Graphs;

namespace Portolan.Sparql;

/// <summary>Reads SPARQL Query Results XML as it arrives. It accepts only a whole document with nothing after it.</summary>
internal sealed class XmlResultsReader
{
    private static readonly XmlReaderSettings Settings = new()
    {
        Async = true,
        DtdProcessing = DtdProcessing.Prohibit,
        IgnoreComments = true,
        IgnoreProcessingInstructions = true,

        // Engines write control characters as references, although XML 1.0 has none.
        CheckCharacters = false,
    };

    private readonly XmlReader _xml;
    private readonly TermTable _terms;
    private readonly Func<Term, Term> _translate;
    private readonly List<string> _variables;
    private readonly List<int[]> _rows = [];
    private bool _sawRows;
    private bool? _truth;

    private XmlResultsReader(
        XmlReader xml,
        TermTable terms,
        IEnumerable<string> columns,
        Func<Term, Term> translate
    )
    {
        _xml = xml;
        _terms = terms;
        _variables = [.. columns];
        _translate = translate;
    }

    /// <inheritdoc cref="JsonResultsReader.ReadAsync"/>
    public static async Task<IdTable> ReadAsync(
        ReplyBuffer reply,
        TermTable terms,
        IEnumerable<string> columns,
        Func<Term, Term> translate,
        CancellationToken cancellation
    )
    {
        await using var content = new ReplyStream(reply, cancellation);
        try
        {
            using var xml = XmlReader.Create(content, Settings);
            return await new XmlResultsReader(xml, terms, columns, translate).ReadDocumentAsync();
        }
        catch (XmlException)
        {
            throw reply.Broken("not whole SPARQL results in XML");
        }
    }

    private static void Expect(bool holds)
    {
        if (!holds)
        {
            throw new XmlException();
        }
    }

    private async Task<IdTable> ReadDocumentAsync()
    {
        await _xml.MoveToContentAsync();
        Expect(_xml.LocalName == "sparql");
        await ForEachChildAsync(ReadSectionAsync);
        await _xml.ReadAsync();
        Expect(await _xml.MoveToContentAsync() == XmlNodeType.None);
        Expect(_sawRows || _truth is not null);
        return new IdTable(_variables, _rows.ConvertAll(Widen), _truth);
    }

    private async Task ReadSectionAsync()
    {
        switch (_xml.LocalName)
        {
            case "head":
                await ForEachChildAsync(ReadHeadItemAsync);
                break;
            case "results":
                _sawRows = true;
                await ForEachChildAsync(ReadRowAsync);
                break;
            case "boolean":
                var text = (await ReadTextAsync()).Trim();
                Expect(text is "true" or "false" or "1" or "0");
                _truth = text is "true" or "1";
                break;
            default:
                throw new XmlException();
        }
    }

    private async Task ReadHeadItemAsync()
    {
        if (_xml.LocalName == "variable")
        {
            NamedColumn();
        }

        await ReadTextAsync();
    }

    private async Task ReadRowAsync()
    {
        Expect(_xml.LocalName == "result");
        var row = Widen([]);
        await ForEachChildAsync(async () =>
        {
            Expect(_xml.LocalName == "binding");
            var column = NamedColumn();
            row = Widen(row);
            row[column] = await ReadOnlyChildAsync(depth: 0) is { } term
                ? _terms.Intern(term)
                : IGraphSource.Unbound;
        });
        _rows.Add(row);
    }

    private async Task<Term?> ReadOnlyChildAsync(int depth)
    {
        Term? term = null;
        await ForEachChildAsync(async () =>
        {
            Expect(term is null);
            term = await ReadTermAsync(depth);
        });
        return term;
    }

    private async Task<Term?> ReadTermAsync(int depth)
    {
        var kind = _xml.LocalName;
        if (kind == "triple")
        {
            return await ReadTripleAsync(depth + 1);
        }

        var language = _xml.XmlLang;
        var direction = _xml.GetAttribute("dir", RdfXmlElement.ItsNamespace);
        var datatype = _xml.GetAttribute("datatype");
        var text = await ReadTextAsync();
        return kind switch
        {
            "uri" => Term.Iri(text),
            "bnode" => _translate(Term.Blank(text)),
            "literal" when language != "" => _translate(Term.Text(text, language, direction)),
            "literal" => _translate(Term.Literal(text, datatype: datatype)),
            "unbound" => null,
            _ => throw new XmlException(),
        };
    }

    private async Task<Term> ReadTripleAsync(int depth)
    {
        Expect(depth <= TripleParts.MaxDepth);
        var parts = new Dictionary<string, Term?>();
        await ForEachChildAsync(async () =>
        {
            var place = _xml.LocalName;
            parts[place] = await ReadOnlyChildAsync(depth);
        });
        return Term.Triple(Part("subject"), Part("predicate"), Part("object"));

        Term Part(string place) => parts.GetValueOrDefault(place) ?? throw new XmlException();
    }

    /// <summary>Reads from the start of an element to its end. Each child must be read to its own end.</summary>
    private async Task ForEachChildAsync(Func<Task> read)
    {
        if (_xml.IsEmptyElement)
        {
            return;
        }

        while (await _xml.ReadAsync() && await _xml.MoveToContentAsync() == XmlNodeType.Element)
        {
            await read();
        }

        Expect(_xml.NodeType == XmlNodeType.EndElement);
    }

    private async Task<string> ReadTextAsync()
    {
        if (_xml.IsEmptyElement)
        {
            return "";
        }

        var text = new StringBuilder();
        while (await _xml.ReadAsync() && _xml.NodeType != XmlNodeType.EndElement)
        {
            Expect(_xml.NodeType != XmlNodeType.Element);
            text.Append(await _xml.GetValueAsync());
        }

        return text.ToString();
    }

    private int NamedColumn()
    {
        var name = _xml.GetAttribute("name") ?? throw new XmlException();
        if (!_variables.Contains(name))
        {
            _variables.Add(name);
        }

        return _variables.IndexOf(name);
    }

    private int[] Widen(int[] row) => IdTable.Widen(row, _variables.Count);

    /// <summary>The reply as a stream. What was last read stays in view, for an error to quote.</summary>
    private sealed class ReplyStream(ReplyBuffer reply, CancellationToken cancellation) : ForwardStream
    {
        private int _given;

        public override async ValueTask<int> ReadAsync(
            Memory<byte> buffer,
            CancellationToken cancellationToken = default
        )
        {
            if (_given == reply.Unread.Length && !reply.Ended)
            {
                reply.Consume(_given);
                _given = 0;
                await reply.FillAsync(cancellation);
            }

            var count = Math.Min(buffer.Length, reply.Unread.Length - _given);
            reply.Unread.Slice(_given, count).CopyTo(buffer.Span);
            _given += count;
            return count;
        }

        public override Task<int> ReadAsync(
            byte[] buffer,
            int offset,
            int count,
            CancellationToken cancellationToken
        ) => ReadAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

        protected override int ReadSome(byte[] buffer, int offset, int count) =>
            throw new NotSupportedException();
    }
}

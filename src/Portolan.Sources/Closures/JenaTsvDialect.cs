using System.Buffers;
using System.Text;
using Portolan.Graphs;
using Portolan.Sources.Buckets;
using Portolan.Sources.Dialects;
using Portolan.Sparql;

namespace Portolan.Sources.Closures;

/// <summary>Jena's rows as TSV, which it writes in two thirds of the time of JSON.</summary>
/// <remarks>
/// Jena does not escape an IRI there, so one with a tab or a line break makes the reply unreadable. That suits only a query
/// whose failure costs no more than a short cut.
/// </remarks>
internal sealed class JenaTsvDialect : JenaDialect
{
    private const string MediaType = "text/tab-separated-values";

    private static readonly SearchValues<char> NumberCharacters = SearchValues.Create("0123456789+-.eE");

    public override string Accept(Question question) =>
        question.Literals is null ? base.Accept(question) : MediaType;

    public override async Task<List<int[]>> ReadAsync(
        Question question,
        ReplyBuffer reply,
        TermTable terms,
        CancellationToken cancellation
    )
    {
        if (question.Literals is null)
        {
            return await base.ReadAsync(question, reply, terms, cancellation);
        }

        var columns = question.Variables.Select(Column).Append(Question.EndVariable);
        var header = Encoding.UTF8.GetBytes($"?{string.Join("\t?", columns)}\n");
        await reply.FillAsync(cancellation);
        if (!reply.Unread.StartsWith(header))
        {
            throw reply.Broken("the results of another query");
        }

        reply.Consume(header.Length);
        List<int[]> rows = [];
        while (true)
        {
            while (reply.Unread.IndexOf((byte)'\n') is >= 0 and var length)
            {
                rows.Add(
                    ReadRow(reply.Unread[..length], question.Variables.Count + 1, terms)
                        ?? throw reply.Broken("a malformed row")
                );
                reply.Consume(length + 1);
            }

            if (reply.Ended)
            {
                return reply.Unread.IsEmpty ? rows : throw reply.Broken("an unfinished row");
            }

            await reply.FillAsync(cancellation);
        }
    }

    private static bool IsPlainIri(ReadOnlySpan<byte> cell) =>
        cell is [(byte)'<', .. var iri, (byte)'>'] && !iri.ContainsAny((byte)'<', (byte)'>', (byte)'\\');

    /// <summary>A literal in Turtle's syntax, or null for anything else.</summary>
    private static Term? ReadLiteral(string cell)
    {
        if (cell[0] != '"')
        {
            return DatatypeOfBare(cell) is { } type ? Term.Literal(cell, datatype: type) : null;
        }

        if (TermSyntax.Unquote(cell, out var length) is not { } text)
        {
            return null;
        }

        return cell[length..] switch
        {
            "" => Term.Literal(text),
            ['@', .. var language] => Term.Literal(text, language),
            ['^', '^', '<', .. var datatype, '>'] when TermSyntax.IsWritableIri(datatype) => Term.Literal(
                text,
                datatype: datatype
            ),
            _ => null,
        };
    }

    private static string? DatatypeOfBare(string cell) =>
        cell switch
        {
            "true" or "false" => Xsd.Boolean,
            _ when cell.AsSpan().ContainsAnyExcept(NumberCharacters) => null,
            _ when cell.Contains('e', StringComparison.OrdinalIgnoreCase) => Xsd.FloatingNumber,
            _ when cell.Contains('.', StringComparison.Ordinal) => Xsd.Namespace + "decimal",
            _ => Xsd.WholeNumber,
        };

    private int[]? ReadRow(ReadOnlySpan<byte> line, int width, TermTable terms)
    {
        if (line.Count((byte)'\t') != width - 1)
        {
            return null;
        }

        var row = new int[width];
        var column = 0;
        foreach (var range in line.Split((byte)'\t'))
        {
            if (ReadCell(line[range], terms) is not { } id)
            {
                return null;
            }

            row[column++] = id;
        }

        return row;
    }

    private int? ReadCell(ReadOnlySpan<byte> cell, TermTable terms)
    {
        if (cell.IsEmpty)
        {
            return IGraphSource.Unbound;
        }

        if (IsPlainIri(cell))
        {
            return terms.InternIri(cell[1..^1]);
        }

        return ReadLiteral(Encoding.UTF8.GetString(cell)) is { } literal
            ? terms.Intern(Translate(literal, scope: ""))
            : null;
    }
}

using Portolan.Graphs;
using Portolan.Sparql;

namespace Portolan.Sources.Endpoints;

/// <summary>Reads results in JSON or XML. It goes by the first character, since endpoints mislabel what they send.</summary>
internal static class ResultsReader
{
    /// <inheritdoc cref="JsonResultsReader.ReadAsync"/>
    public static async Task<IdTable> ReadAsync(
        ReplyBuffer reply,
        TermTable terms,
        IEnumerable<string> columns,
        Func<Term, Term> translate,
        CancellationToken cancellation
    )
    {
        await reply.FillAsync(cancellation);
        var isXml = reply.Unread.TrimStart(" \t\r\n"u8).StartsWith((byte)'<');
        return isXml
            ? await XmlResultsReader.ReadAsync(reply, terms, columns, translate, cancellation)
            : await JsonResultsReader.ReadAsync(reply, terms, columns, translate, cancellation);
    }

    /// <summary>The answer to a SELECT or ASK. Blank nodes keep the reply's own labels.</summary>
    public static async Task<QueryResult> ReadAsync(ReplyBuffer reply, CancellationToken cancellation)
    {
        var terms = new TermTable();
        var table = await ReadAsync(reply, terms, [], term => term, cancellation);

        // Old versions of Virtuoso answer an ASK with a table.
        if (table.Variables is ["__ASK_RETVAL"])
        {
            return new BooleanResult(table.Rows is [[>= 0 and var cell]] && terms[cell].Value != "0");
        }

        return table.ToResult(terms);
    }
}

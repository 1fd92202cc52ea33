using System.Buffers;
using System.Text;

namespace Portolan.Graphs;

/// <summary>
/// Writes statements with every term spelled as it is held, in pieces, so that no document is ever whole in memory.
/// </summary>
/// <remarks>dotNetRDF's writers pass IRIs through <see cref="Uri"/>, which respells some.</remarks>
public static class RdfWriter
{
    /// <param name="statements">
    /// They may be read more than once. Turtle, N-Triples and RDF/XML leave out the names of graphs.
    /// </param>
    /// <returns>The pieces of the document, which are made as they are read.</returns>
    /// <exception cref="PortolanException">
    /// The syntax cannot hold one of the terms. It is thrown before any piece is made.
    /// </exception>
    public static IEnumerable<string> Write(
        IEnumerable<Statement> statements,
        RdfSyntax syntax,
        Prefixes prefixes
    )
    {
        var quads = Reifiers.ForTripleSubjects(statements);
        return syntax switch
        {
            RdfSyntax.NTriples => Triples(quads).Select(Line),
            RdfSyntax.NQuads => quads.Select(Line),
            RdfSyntax.Turtle => new TurtleWriter(prefixes).Write(Triples(quads)),
            RdfSyntax.TriG => new TurtleWriter(prefixes).Write(quads),
            RdfSyntax.JsonLd => JsonLdWriter.Write(quads),
            _ => new RdfXmlWriter(prefixes).Write(Triples(quads)),
        };
    }

    /// <summary>Sends the pieces of any document as UTF-8.</summary>
    public static async Task WriteToAsync(
        this IEnumerable<string> pieces,
        Stream output,
        CancellationToken cancellation
    )
    {
        var buffer = new ArrayBufferWriter<byte>();
        foreach (var piece in pieces)
        {
            Encoding.UTF8.GetBytes(piece, buffer);
            if (buffer.WrittenCount >= 32 * 1024)
            {
                await output.WriteAsync(buffer.WrittenMemory, cancellation);
                buffer.ResetWrittenCount();
            }
        }

        await output.WriteAsync(buffer.WrittenMemory, cancellation);
    }

    private static string Line(Statement statement) =>
        statement.Graph is { } graph
            ? $"{statement.Subject} {statement.Predicate} {statement.Target} {graph} .\n"
            : $"{statement.Subject} {statement.Predicate} {statement.Target} .\n";

    private static IEnumerable<Statement> Triples(IEnumerable<Statement> statements)
    {
        var seen = new HashSet<Statement>();
        foreach (var statement in statements)
        {
            var triple = statement with { Graph = null };
            if (statement.Graph is null || seen.Add(triple))
            {
                yield return triple;
            }
        }
    }
}

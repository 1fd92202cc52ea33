using System.Text;
using Portolan.Sparql;

namespace Portolan.Proxy.Gateway;

internal enum Verdict
{
    /// <summary>Not shown to be an answer, nor to be cut. It is passed on and not cached.</summary>
    Unproved,
    Whole,
    Broken,
}

/// <summary>
/// Follows the outline of a document as its bytes pass, in constant memory. It is no parser: engines get details such as
/// escapes wrong in replies that are whole, and an engine that fails after its 200 fails at the end.
/// </summary>
internal abstract class DocumentCheck
{
    private const int TailLength = 256;

    // How Fuseki and QLever give up. Either can pass for a comment, or for a row of one column.
    private static readonly byte[][] Farewells =
    [
        .. new[] { "\n##  ****          Incomplete results", "\n!!!!>>#" }.Select(Encoding.ASCII.GetBytes),
    ];

    private readonly byte[] _tail = new byte[TailLength];

    /// <summary>Whether a cut document always shows it. A format of lines can be cut between two of them.</summary>
    public virtual bool ProvesItsOwnEnd => false;

    protected static ReadOnlySpan<byte> WhiteSpace => " \t\r\n"u8;

    /// <summary>The last bytes so far.</summary>
    protected ReadOnlySpan<byte> Tail => _tail.AsSpan(TailLength - (int)Math.Min(Length, TailLength));

    private long Length { get; set; }

    /// <summary>The check for a reply of this type to a query of this form, or null if there is none.</summary>
    public static DocumentCheck? For(string? contentType, QueryForm form)
    {
        var isGraph = form is QueryForm.Construct or QueryForm.Describe;
        return ResultSyntaxes.Of(contentType) switch
        {
            ResultSyntax.Json => new JsonCheck(isGraph),
            ResultSyntax.JsonLd => new JsonCheck(isGraph: true),
            ResultSyntax.Xml or ResultSyntax.RdfXml => new XmlCheck(),
            ResultSyntax.Csv => new TableCheck((byte)',', form),
            ResultSyntax.Tsv => new TableCheck((byte)'\t', form),
            ResultSyntax.Turtle => new TurtleCheck(isCertain: true),
            ResultSyntax.Plain when isGraph => new TurtleCheck(isCertain: false),
            _ => null,
        };
    }

    public void Read(ReadOnlySpan<byte> piece)
    {
        Scan(Length == 0 && piece.StartsWith(Encoding.UTF8.Preamble) ? piece[3..] : piece);
        var last = piece[Math.Max(0, piece.Length - TailLength)..];
        _tail.AsSpan(last.Length).CopyTo(_tail);
        last.CopyTo(_tail.AsSpan(TailLength - last.Length));
        Length += piece.Length;
    }

    /// <summary>The verdict if the document ends here.</summary>
    public Verdict Conclude() =>
        !ProvesItsOwnEnd && Array.Exists(Farewells, words => Tail.IndexOf(words) >= 0)
            ? Verdict.Broken
            : Judge();

    protected abstract void Scan(ReadOnlySpan<byte> piece);

    protected abstract Verdict Judge();
}

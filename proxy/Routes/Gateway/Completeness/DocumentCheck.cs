using System.Text;
using System.Text.RegularExpressions;
using Portolan.Sparql;

namespace Portolan.Proxy.Routes.Gateway;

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
internal abstract partial class DocumentCheck
{
    private const int TailLength = 512;

    private readonly byte[] _tail = new byte[TailLength];
    private long _length;

    /// <summary>Whether a cut document always shows it. A format of lines can be cut between two of them.</summary>
    public virtual bool ProvesItsOwnEnd => false;

    protected static ReadOnlySpan<byte> WhiteSpace => " \t\r\n"u8;

    /// <summary>The last bytes so far.</summary>
    protected ReadOnlySpan<byte> Tail => _tail.AsSpan(TailLength - (int)Math.Min(_length, TailLength));

    // How Fuseki and QLever give up. Either can pass for a comment, or for a row of one column.
    private bool EndsInErrorTrailer =>
        Tail.IndexOf("\n##  ****          Incomplete results"u8) >= 0 || Tail.IndexOf("\n!!!!>>#"u8) >= 0;

    // How Blazegraph and other servlets give up, in any format. Each line of it can pass for a row of one column.
    private bool EndsInStackTrace =>
        Tail.IndexOf("\n\tat "u8) >= 0 && LastFrame().IsMatch(Encoding.Latin1.GetString(Tail));

    /// <summary>The check for a reply of this type to a query of this form.</summary>
    public static DocumentCheck For(string? contentType, QueryForm form)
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
            _ => new UnknownFormatCheck(),
        };
    }

    public void Read(ReadOnlySpan<byte> piece)
    {
        var hasByteOrderMark = _length == 0 && piece.StartsWith(Encoding.UTF8.Preamble);
        Scan(hasByteOrderMark ? piece[Encoding.UTF8.Preamble.Length..] : piece);

        var last = piece[Math.Max(0, piece.Length - TailLength)..];
        _tail.AsSpan(last.Length).CopyTo(_tail);
        last.CopyTo(_tail.AsSpan(TailLength - last.Length));
        _length += piece.Length;
    }

    /// <summary>The verdict if the document ends here.</summary>
    public Verdict Conclude()
    {
        var endsInError = EndsInStackTrace || (!ProvesItsOwnEnd && EndsInErrorTrailer);
        return endsInError ? Verdict.Broken : Judge();
    }

    protected abstract void Scan(ReadOnlySpan<byte> piece);

    protected abstract Verdict Judge();

    /// <summary>
    /// A line of a Java stack trace with only such lines after it. A trace that is a value in the data is followed by what
    /// closes the value.
    /// </summary>
    [GeneratedRegex(
        """\n\tat [\w.$/@<>-]+\([^\n"'<]*(\n(\t|Caused by: )[^\n"'<]*)*\s*$""",
        RegexOptions.NonBacktracking
    )]
    private static partial Regex LastFrame();

    private sealed class UnknownFormatCheck : DocumentCheck
    {
        protected override void Scan(ReadOnlySpan<byte> piece) { }

        protected override Verdict Judge() => Verdict.Unproved;
    }
}

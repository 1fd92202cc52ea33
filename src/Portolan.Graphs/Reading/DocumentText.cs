using System.Text;
using System.Text.RegularExpressions;

namespace Portolan.Graphs;

/// <summary>The characters of a document, whatever its encoding. It never guesses at a code page.</summary>
internal sealed partial class DocumentText : TextReader
{
    /// <summary>Stands for bytes that are no text, under <see cref="MarksBadBytes"/>. Unicode reserves it for such use.</summary>
    public const char BadBytes = '\uFDD0';

    private const int Block = 16 * 1024;
    private const char ByteOrderMark = '\uFEFF';

    private readonly RdfDocument _document;
    private readonly Stream _content;
    private readonly Encoding _encoding;
    private readonly byte[] _bytes = new byte[Block];
    private readonly char[] _chars = new char[Block + 4];
    private readonly int _firstLength;
    private Decoder? _decoder;
    private Memory<char> _unread;
    private long _byteCount;
    private int _line = 1;

    public DocumentText(Stream content, RdfDocument document)
    {
        _document = document;
        _content = content;
        var first = ReadBlock();
        _firstLength = first.Length;
        _encoding = EncodingOf(first);
        Opening = _encoding.GetString(first).TrimStart(ByteOrderMark).TrimStart();
    }

    /// <summary>The first characters after any byte-order mark and white space.</summary>
    public string Opening { get; }

    /// <summary>Whether bytes that are no text become <see cref="BadBytes"/> instead of a fault. Set it before reading.</summary>
    public bool MarksBadBytes { get; set; }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        if (Peek() < 0)
        {
            return 0;
        }

        var count = Math.Min(buffer.Length, _unread.Length);
        _unread.Span[..count].CopyTo(buffer);
        _unread = _unread[count..];
        return count;
    }

    public override int Read()
    {
        var next = Peek();
        if (next >= 0)
        {
            _unread = _unread[1..];
        }

        return next;
    }

    public override int Peek()
    {
        if (_decoder is null)
        {
            _decoder = _encoding.GetDecoder();
            _decoder.Fallback = MarksBadBytes
                ? new DecoderReplacementFallback($"{BadBytes}")
                : DecoderFallback.ExceptionFallback;
            Decode(_decoder, _bytes.AsSpan(0, _firstLength));
            _unread = _unread.TrimStart(ByteOrderMark);
        }

        if (_unread.IsEmpty)
        {
            Decode(_decoder, ReadBlock());
        }

        return _unread.IsEmpty ? -1 : _unread.Span[0];
    }

    private Span<byte> ReadBlock()
    {
        var count = _content.ReadAtLeast(_bytes, Block, throwOnEndOfStream: false);
        _byteCount += count;
        if (_byteCount > _document.Options.MaxDocumentBytes)
        {
            throw _document.Fatal(
                $"The document holds more than {_document.Options.MaxDocumentBytes} bytes."
            );
        }

        return _bytes.AsSpan(0, count);
    }

    private void Decode(Decoder decoder, ReadOnlySpan<byte> bytes)
    {
        try
        {
            _unread = _chars.AsMemory(0, decoder.GetChars(bytes, _chars, flush: bytes.Length < Block));
            _line += _unread.Span.Count('\n');
        }
        catch (DecoderFallbackException failure)
        {
            var before = bytes[..Math.Clamp(failure.Index, 0, bytes.Length)];
            throw _document.Fatal(
                $"The bytes {Convert.ToHexString(failure.BytesUnknown ?? [])} are not {_encoding.WebName}. "
                    + "Save the file as UTF-8.",
                _line + before.Count((byte)'\n')
            );
        }
    }

    // Every syntax opens with an ASCII character, so its zero bytes give a wide encoding away even without a mark.
    private Encoding EncodingOf(ReadOnlySpan<byte> opening) =>
        opening switch
        {
            [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, ..] => new UTF32Encoding(
                bigEndian: true,
                byteOrderMark: false
            ),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => DeclaredIn(Encoding.Latin1.GetString(opening[..Math.Min(200, opening.Length)])),
        };

    private Encoding DeclaredIn(string opening)
    {
        var name = XmlDeclaration().Match(opening).Groups[1].Value;
        if (name is "" || name.StartsWith("utf", StringComparison.OrdinalIgnoreCase))
        {
            return Encoding.UTF8;
        }

        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception unknown) when (unknown is ArgumentException or NotSupportedException)
        {
            throw _document.Fatal($"The encoding {name} is unknown. Save the file as UTF-8.", line: 1);
        }
    }

    [GeneratedRegex("""\A\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.-]+)""")]
    private static partial Regex XmlDeclaration();
}

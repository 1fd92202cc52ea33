using Portolan.Sparql;

namespace Portolan.Proxy.Routes.Gateway;

/// <summary>CSV and TSV are whole when each line is ended and has as many fields as the first.</summary>
internal sealed class TableCheck(byte separator, QueryForm form) : DocumentCheck
{
    private const byte Quote = (byte)'"';
    private const byte LineFeed = (byte)'\n';

    // Standard TSV opens with a variable, and its fields are terms. Virtuoso's is quoted like CSV.
    private bool? _hasTerms;
    private bool _isQuoted;
    private int _columns;
    private bool _hasBadLine;
    private bool _lastLineIsBad;

    // Of the line being read.
    private int _fields = 1;
    private byte? _firstByte;

    // What a term, or the end of an unbound field, can start with.
    private static ReadOnlySpan<byte> TermStarts => "<\"'_+-.0123456789tf\t\r\n"u8;

    protected override void Scan(ReadOnlySpan<byte> piece)
    {
        while (!piece.IsEmpty)
        {
            _hasTerms ??= separator == '\t' && piece[0] != Quote;
            _firstByte ??= piece[0];
            var stop = FindNextMark(piece);
            if (stop < 0)
            {
                return;
            }

            switch (piece[stop])
            {
                case Quote:
                    _isQuoted = !_isQuoted;
                    break;
                case LineFeed:
                    EndLine();
                    break;
                default:
                    _fields++;
                    break;
            }

            piece = piece[(stop + 1)..];
        }
    }

    protected override Verdict Judge()
    {
        var isEnded = _firstByte is null && _columns > 0;
        if (isEnded && !_hasBadLine)
        {
            return Verdict.Whole;
        }

        // The standard gives only SELECT these formats, and each engine has its own way with the rest.
        var endsBadly = !isEnded || _lastLineIsBad;
        return form == QueryForm.Select && endsBadly ? Verdict.Broken : Verdict.Unproved;
    }

    private int FindNextMark(ReadOnlySpan<byte> piece)
    {
        if (_isQuoted)
        {
            return piece.IndexOf(Quote);
        }

        return _hasTerms == true
            ? piece.IndexOfAny(separator, LineFeed)
            : piece.IndexOfAny(separator, LineFeed, Quote);
    }

    private void EndLine()
    {
        if (_columns == 0)
        {
            _columns = _fields;
        }
        else
        {
            var lacksTerm = _hasTerms == true && !TermStarts.Contains(_firstByte!.Value);
            _lastLineIsBad = _fields != _columns || lacksTerm;
            _hasBadLine |= _lastLineIsBad;
        }

        _fields = 1;
        _firstByte = null;
    }
}

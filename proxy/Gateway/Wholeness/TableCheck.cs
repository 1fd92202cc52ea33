using Portolan.Sparql;

namespace Portolan.Proxy.Gateway;

/// <summary>CSV and TSV are whole when each line is ended and has as many fields as the first.</summary>
internal sealed class TableCheck(byte separator, QueryForm form) : DocumentCheck
{
    // Standard TSV opens with a variable, and its fields are terms. Virtuoso's is quoted like CSV.
    private bool? _hasTerms;
    private bool _quoted;
    private int _columns;
    private int _fields = 1;
    private int _opening = -1;
    private bool _anyBad;
    private bool _lastBad;

    protected override void Scan(ReadOnlySpan<byte> piece)
    {
        while (!piece.IsEmpty)
        {
            _hasTerms ??= separator == '\t' && piece[0] != '"';
            _opening = _opening < 0 ? piece[0] : _opening;
            var stop = _quoted
                ? piece.IndexOf((byte)'"')
                : piece.IndexOfAny(separator, (byte)'\n', _hasTerms.Value ? separator : (byte)'"');
            if (stop < 0)
            {
                return;
            }

            _quoted ^= piece[stop] == '"';
            _fields += piece[stop] == separator ? 1 : 0;
            if (piece[stop] == '\n')
            {
                EndLine();
            }

            piece = piece[(stop + 1)..];
        }
    }

    protected override Verdict Judge()
    {
        // The standard gives only SELECT these formats, and each engine has its own way with the rest.
        var isEnded = _opening < 0 && _columns > 0;
        return isEnded && !_anyBad ? Verdict.Whole
            : form == QueryForm.Select && (!isEnded || _lastBad) ? Verdict.Broken
            : Verdict.Unproved;
    }

    private void EndLine()
    {
        _lastBad =
            _columns > 0
            && (
                _fields != _columns
                || (_hasTerms == true && !"<\"'_+-.0123456789tf\t\r\n"u8.Contains((byte)_opening))
            );
        _anyBad |= _lastBad;
        (_columns, _fields, _opening) = (_columns > 0 ? _columns : _fields, 1, -1);
    }
}

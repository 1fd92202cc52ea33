using System.Buffers;

namespace Portolan.Proxy.Routes.Gateway;

/// <summary>
/// JSON is whole when its brackets close with nothing after them, and it is an answer rather than an error object.
/// </summary>
internal sealed class JsonCheck(bool isGraph) : DocumentCheck
{
    // All that may stand between the strings and the brackets.
    private static readonly SearchValues<byte> Filler = SearchValues.Create(
        " \t\r\n,:0123456789+-.eEtrufalsn"u8
    );

    private static readonly ulong Results = Pack(0, "results"u8);
    private static readonly ulong Boolean = Pack(0, "boolean"u8);
    private static readonly ulong Error = Pack(0, "error"u8);
    private static readonly ulong Exception = Pack(0, "exception"u8);

    private int _depth;
    private bool _inString;
    private bool _escaped;
    private bool _closed;
    private bool _broken;
    private bool _hasAnswer;
    private bool _hasError;

    // The last eight bytes of the string being read, if it is in the outermost object.
    private ulong _name;

    public override bool ProvesItsOwnEnd => true;

    protected override void Scan(ReadOnlySpan<byte> piece)
    {
        while (!piece.IsEmpty && !_broken)
        {
            var taken = _inString ? ReadString(piece) : ReadStructure(piece);
            piece = piece[taken..];
        }
    }

    protected override Verdict Judge()
    {
        if (_broken || !_closed)
        {
            return Verdict.Broken;
        }

        var isAnswer = (isGraph || _hasAnswer) && !_hasError;
        return isAnswer ? Verdict.Whole : Verdict.Unproved;
    }

    private static ulong Pack(ulong packed, ReadOnlySpan<byte> bytes)
    {
        foreach (var next in bytes)
        {
            packed = (packed << 8) | next;
        }

        return packed;
    }

    private int ReadString(ReadOnlySpan<byte> piece)
    {
        if (_escaped)
        {
            _escaped = false;
            return 1;
        }

        var stop = piece.IndexOfAny((byte)'"', (byte)'\\');
        if (_depth == 1)
        {
            _name = Pack(_name, stop < 0 ? piece : piece[..stop]);
        }

        if (stop < 0)
        {
            return piece.Length;
        }

        _escaped = piece[stop] == '\\';
        _inString = _escaped;
        _hasAnswer |= _name == Results || _name == Boolean;
        _hasError |= _name == Error || _name == Exception;
        return stop + 1;
    }

    private int ReadStructure(ReadOnlySpan<byte> piece)
    {
        var stop = _depth == 0 ? piece.IndexOfAnyExcept(WhiteSpace) : piece.IndexOfAnyExcept(Filler);
        if (stop < 0)
        {
            return piece.Length;
        }

        switch ((char)piece[stop])
        {
            case '{' or '[' when !_closed:
                _depth++;
                break;
            case '}' or ']' when _depth > 0:
                _depth--;
                _closed = _depth == 0;
                break;
            case '"' when _depth > 0:
                _inString = true;
                _name = 0;
                break;
            default:
                _broken = true;
                break;
        }

        return stop + 1;
    }
}

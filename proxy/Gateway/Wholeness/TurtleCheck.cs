using System.Text;

namespace Portolan.Proxy.Gateway;

/// <summary>Turtle and its kin are whole when the last statement is ended, and no word in them is prose.</summary>
/// <param name="isCertain">Whether the media type promised Turtle, so that anything else is broken.</param>
internal sealed class TurtleCheck(bool isCertain) : DocumentCheck
{
    private static readonly string[] Keywords = ["a", "true", "false", "GRAPH"];
    private static readonly string[] Directives = ["PREFIX", "BASE"];

    private readonly byte[] _word = new byte[8];
    private State _state;
    private int _wordLength;
    private bool _isName;
    private bool _escaped;
    private byte _quote;
    private int _quotes;

    // Of the statement being read.
    private bool _isOpen;
    private bool _isDirective;
    private bool _hasProse;

    private bool _lastHadProse;
    private bool _anyProse;
    private byte _previous;

    private enum State
    {
        Between,
        Comment,
        Iri,
        Opening,
        Short,
        Long,
    }

    protected override void Scan(ReadOnlySpan<byte> piece)
    {
        for (var i = 0; i < piece.Length; i++)
        {
            var skip = _escaped
                ? 0
                : _state switch
                {
                    State.Comment => piece[i..].IndexOf((byte)'\n'),
                    State.Iri => piece[i..].IndexOfAny((byte)'>', (byte)'\n'),
                    State.Short or State.Long => piece[i..].IndexOfAny(_quote, (byte)'\\'),
                    _ => 0,
                };
            _quotes = skip == 0 ? _quotes : 0;
            if (skip < 0)
            {
                return;
            }

            Step(piece[i += skip]);
        }
    }

    protected override Verdict Judge()
    {
        Step((byte)'\n');
        var isEnded = _state == State.Between && !_isOpen && !_lastHadProse;
        return isEnded && !_anyProse ? Verdict.Whole
            : !isEnded && isCertain ? Verdict.Broken
            : Verdict.Unproved;
    }

    private void Step(byte next)
    {
        switch (_state)
        {
            case var _ when _escaped:
                _escaped = false;
                _previous = 0;
                break;
            case State.Opening when next == _quote:
                (_state, _quotes) = _quotes == 2 ? (State.Long, 0) : (State.Opening, 2);
                break;
            case State.Opening:
                (_state, _quotes) = (_quotes == 2 ? State.Between : State.Short, 0);
                Step(next);
                break;
            case State.Short or State.Long:
                _escaped = next == '\\';
                _quotes = next == _quote ? _quotes + 1 : 0;
                _state = _quotes == (_state == State.Long ? 3 : 1) ? State.Between : _state;
                break;
            case State.Comment:
                _state = State.Between;
                break;
            case State.Iri:
                _state = State.Between;
                _hasProse |= next != '>';
                EndStatement(_isDirective);
                break;
            default:
                StepBetween(next);
                break;
        }
    }

    private void StepBetween(byte next)
    {
        if (!" \t\r\n#<>\"'()[]{},;^|"u8.Contains(next))
        {
            _escaped = next == '\\';
            _isName |= next == ':' || (_wordLength == 0 && "@+-.0123456789"u8.Contains(next));
            _word[Math.Min(_wordLength, _word.Length - 1)] = _previous = next;
            _wordLength = Math.Min(_wordLength + 1, _word.Length);
            return;
        }

        EndWord();
        _isOpen |= !" \t\r\n#"u8.Contains(next);
        EndStatement(next == '}');
        (_quote, _quotes) = (next, 1);
        _state = (char)next switch
        {
            '#' => State.Comment,
            '<' => State.Iri,
            '"' or '\'' => State.Opening,
            _ => State.Between,
        };
    }

    private void EndWord()
    {
        if (_wordLength > 0)
        {
            _isDirective |= !_isName && IsAmong(Directives);
            _hasProse |= !_isName && !IsAmong(Directives) && !IsAmong(Keywords);
            _isOpen = true;
            EndStatement(_previous == '.');
            (_wordLength, _isName) = (0, false);
        }
    }

    private bool IsAmong(string[] words) =>
        Array.Exists(words, word =>
            Ascii.EqualsIgnoreCase(_word.AsSpan(0, _wordLength).TrimEnd((byte)'.'), word)
        );

    private void EndStatement(bool ends)
    {
        if (ends)
        {
            (_lastHadProse, _anyProse) = (_hasProse, _anyProse || _hasProse);
            _isOpen = _isDirective = _hasProse = false;
        }
    }
}

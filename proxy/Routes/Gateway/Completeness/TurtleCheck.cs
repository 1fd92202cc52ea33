using System.Text;

namespace Portolan.Proxy.Routes.Gateway;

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

    private static ReadOnlySpan<byte> Delimiters => " \t\r\n#<>\"'()[]{},;^|"u8;

    protected override void Scan(ReadOnlySpan<byte> piece)
    {
        while (!piece.IsEmpty)
        {
            var next = FindNextThatMatters(piece);
            if (next != 0)
            {
                _quotes = 0;
            }

            if (next < 0)
            {
                return;
            }

            Step(piece[next]);
            piece = piece[(next + 1)..];
        }
    }

    protected override Verdict Judge()
    {
        Step((byte)'\n');
        var isEnded = _state == State.Between && !_isOpen && !_lastHadProse;
        if (!isEnded)
        {
            return isCertain ? Verdict.Broken : Verdict.Unproved;
        }

        return _anyProse ? Verdict.Unproved : Verdict.Whole;
    }

    private int FindNextThatMatters(ReadOnlySpan<byte> piece) =>
        _state switch
        {
            _ when _escaped => 0,
            State.Comment => piece.IndexOf((byte)'\n'),
            State.Iri => piece.IndexOfAny((byte)'>', (byte)'\n'),
            State.Short or State.Long => piece.IndexOfAny(_quote, (byte)'\\'),
            _ => 0,
        };

    private void Step(byte next)
    {
        if (_escaped)
        {
            _escaped = false;
            _previous = 0;
            return;
        }

        switch (_state)
        {
            case State.Opening:
                StepInOpeningQuotes(next);
                break;
            case State.Short or State.Long:
                StepInString(next);
                break;
            case State.Comment:
                _state = State.Between;
                break;
            case State.Iri:
                EndIri(next);
                break;
            case State.Between when Delimiters.Contains(next):
                StepOnDelimiter(next);
                break;
            case State.Between:
                StepInWord(next);
                break;
        }
    }

    /// <summary>One quote opens a short string, two are an empty one, and three open a long one.</summary>
    private void StepInOpeningQuotes(byte next)
    {
        if (next != _quote)
        {
            _state = _quotes == 2 ? State.Between : State.Short;
            _quotes = 0;
            Step(next);
            return;
        }

        _quotes++;
        if (_quotes == 3)
        {
            _state = State.Long;
            _quotes = 0;
        }
    }

    private void StepInString(byte next)
    {
        _escaped = next == '\\';
        _quotes = next == _quote ? _quotes + 1 : 0;
        var closingQuotes = _state == State.Long ? 3 : 1;
        if (_quotes == closingQuotes)
        {
            _state = State.Between;
        }
    }

    private void EndIri(byte last)
    {
        _state = State.Between;
        _hasProse |= last != '>';
        if (_isDirective)
        {
            EndStatement();
        }
    }

    private void StepInWord(byte next)
    {
        _escaped = next == '\\';
        var startsTagOrNumber = _wordLength == 0 && "@+-.0123456789"u8.Contains(next);
        _isName |= next == ':' || startsTagOrNumber;
        _previous = next;
        _word[Math.Min(_wordLength, _word.Length - 1)] = next;
        _wordLength = Math.Min(_wordLength + 1, _word.Length);
    }

    private void StepOnDelimiter(byte next)
    {
        EndWord();
        _isOpen |= next != '#' && !WhiteSpace.Contains(next);
        switch ((char)next)
        {
            case '}':
                EndStatement();
                break;
            case '#':
                _state = State.Comment;
                break;
            case '<':
                _state = State.Iri;
                break;
            case '"' or '\'':
                _state = State.Opening;
                _quote = next;
                _quotes = 1;
                break;
        }
    }

    private void EndWord()
    {
        if (_wordLength == 0)
        {
            return;
        }

        _isDirective |= !_isName && IsAmong(Directives);
        _hasProse |= !_isName && !IsAmong(Directives) && !IsAmong(Keywords);
        _isOpen = true;
        if (_previous == '.')
        {
            EndStatement();
        }

        _wordLength = 0;
        _isName = false;
    }

    private bool IsAmong(string[] words) =>
        Array.Exists(words, word =>
            Ascii.EqualsIgnoreCase(_word.AsSpan(0, _wordLength).TrimEnd((byte)'.'), word)
        );

    private void EndStatement()
    {
        _lastHadProse = _hasProse;
        _anyProse |= _hasProse;
        _isOpen = false;
        _isDirective = false;
        _hasProse = false;
    }
}

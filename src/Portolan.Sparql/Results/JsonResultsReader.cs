using System.Text.Json;
using System.Text.Unicode;
using Portolan.Graphs;

namespace Portolan.Sparql;

/// <summary>Reads SPARQL 1.1 Query Results JSON as it arrives. It accepts only a whole document with nothing after it.</summary>
public sealed class JsonResultsReader
{
    private readonly TermTable _terms;
    private readonly Func<Term, Term> _translate;
    private readonly List<string> _variables;
    private readonly List<int[]> _rows = [];
    private JsonReaderState _state;
    private Place _place;
    private bool _sawRows;
    private bool? _truth;

    private JsonResultsReader(TermTable terms, IEnumerable<string> columns, Func<Term, Term> translate) =>
        (_terms, _variables, _translate) = (terms, [.. columns], translate);

    private enum Place
    {
        Before,
        Document,
        Results,
        Rows,
        After,
    }

    /// <param name="columns">The first columns of the table, whatever order the reply gives them.</param>
    /// <param name="translate">Applied to each term that is not an IRI.</param>
    /// <exception cref="InvalidDataException">The reply is not a whole result.</exception>
    public static async Task<IdTable> ReadAsync(
        ReplyBuffer reply,
        TermTable terms,
        IEnumerable<string> columns,
        Func<Term, Term> translate,
        CancellationToken cancellation
    )
    {
        var reader = new JsonResultsReader(terms, columns, translate);
        try
        {
            do
            {
                await reply.FillAsync(cancellation);
                reader.Scan(reply);
            } while (!reply.Ended);
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            throw reply.Broken("not whole SPARQL results in JSON");
        }

        return reader._sawRows || reader._truth is not null
            ? reader.ToTable()
            : throw reply.Broken("JSON that holds no results");
    }

    private static void Expect(bool holds)
    {
        if (!holds)
        {
            throw new JsonException();
        }
    }

    /// <summary>
    /// Moves to the next property's value, or returns false at the end of the object. The object is all in view.
    /// </summary>
    private static bool NextProperty(ref Utf8JsonReader json, out Utf8JsonReader name)
    {
        json.Read();
        name = json;
        return json.TokenType == JsonTokenType.PropertyName && json.Read();
    }

    private IdTable ToTable() => new(_variables, _rows.ConvertAll(Widen), _truth);

    private int[] Widen(int[] row) =>
        row.Length == _variables.Count
            ? row
            : [.. row, .. Enumerable.Repeat(IGraphSource.Unbound, _variables.Count - row.Length)];

    private void Scan(ReplyBuffer reply)
    {
        var json = new Utf8JsonReader(reply.Unread, reply.Ended, _state);
        var consumed = 0;
        while (json.Read() && TryAdvance(ref json))
        {
            reply.Consume((int)json.BytesConsumed - consumed);
            (consumed, _state) = ((int)json.BytesConsumed, json.CurrentState);
        }
    }

    /// <summary>Takes the row, property or bracket that starts at the current token, if all of it has arrived.</summary>
    private bool TryAdvance(ref Utf8JsonReader json)
    {
        switch (_place, json.TokenType)
        {
            case (Place.Before, JsonTokenType.StartObject) or (Place.Results, JsonTokenType.EndObject):
                _place = Place.Document;
                return true;
            case (Place.Document, JsonTokenType.EndObject):
                _place = Place.After;
                return true;
            case (Place.Document, _) when json.ValueTextEquals("results"u8):
                return TryEnter(ref json, JsonTokenType.StartObject, Place.Results);
            case (Place.Results, _) when json.ValueTextEquals("bindings"u8):
                return TryEnter(ref json, JsonTokenType.StartArray, Place.Rows);
            case (Place.Rows, JsonTokenType.EndArray):
                (_place, _sawRows) = (Place.Results, true);
                return true;
            default:
                return TryReadValue(ref json);
        }
    }

    private bool TryEnter(ref Utf8JsonReader json, JsonTokenType bracket, Place place)
    {
        if (!json.Read())
        {
            return false;
        }

        Expect(json.TokenType == bracket);
        _place = place;
        return true;
    }

    private bool TryReadValue(ref Utf8JsonReader json)
    {
        Expect(
            _place != Place.Before
                && json.TokenType
                    == (_place == Place.Rows ? JsonTokenType.StartObject : JsonTokenType.PropertyName)
        );
        var value = json;
        if (!json.TrySkip())
        {
            return false;
        }

        if (_place == Place.Rows)
        {
            ReadRow(ref value);
        }
        else if (_place == Place.Document && value.ValueTextEquals("boolean"u8))
        {
            _truth = json.GetBoolean();
        }
        else if (
            _place == Place.Document
            && value.ValueTextEquals("head"u8)
            && value.Read()
            && value.TokenType == JsonTokenType.StartObject
        )
        {
            ReadHead(ref value);
        }

        return true;
    }

    private void ReadHead(ref Utf8JsonReader json)
    {
        while (NextProperty(ref json, out var name))
        {
            if (name.ValueTextEquals("vars"u8) && json.TokenType == JsonTokenType.StartArray)
            {
                while (json.Read() && json.TokenType != JsonTokenType.EndArray)
                {
                    Expect(json.TokenType == JsonTokenType.String);
                    ColumnOf(ref json);
                }
            }

            json.TrySkip();
        }
    }

    private void ReadRow(ref Utf8JsonReader json)
    {
        var row = new int[_variables.Count];
        Array.Fill(row, IGraphSource.Unbound);
        while (NextProperty(ref json, out var name))
        {
            var column = ColumnOf(ref name);
            row = Widen(row);
            row[column] = ReadTerm(ref json);
        }

        _rows.Add(row);
    }

    private int ColumnOf(ref Utf8JsonReader name)
    {
        for (var column = 0; column < _variables.Count; column++)
        {
            if (name.ValueTextEquals(_variables[column]))
            {
                return column;
            }
        }

        _variables.Add(name.GetString()!);
        return _variables.Count - 1;
    }

    private int ReadTerm(ref Utf8JsonReader json)
    {
        Expect(json.TokenType == JsonTokenType.StartObject);
        Utf8JsonReader type = default,
            value = default;
        string? language = null,
            datatype = null;
        while (NextProperty(ref json, out var name))
        {
            if (name.ValueTextEquals("type"u8))
            {
                type = json;
            }
            else if (name.ValueTextEquals("value"u8))
            {
                value = json;
            }
            else if (name.ValueTextEquals("xml:lang"u8))
            {
                language = json.GetString();
            }
            else if (name.ValueTextEquals("datatype"u8))
            {
                datatype = json.GetString();
            }

            json.TrySkip();
        }

        Expect(value.TokenType == JsonTokenType.String);
        if (type.ValueTextEquals("uri"u8))
        {
            return !value.ValueIsEscaped && Utf8.IsValid(value.ValueSpan)
                ? _terms.InternIri(value.ValueSpan)
                : _terms.InternIri(value.GetString());
        }

        var isBlank = type.ValueTextEquals("bnode"u8);
        Expect(isBlank || type.ValueTextEquals("literal"u8) || type.ValueTextEquals("typed-literal"u8));
        return _terms.Intern(
            _translate(
                isBlank
                    ? Term.Blank(value.GetString()!)
                    : Term.Literal(value.GetString()!, language, datatype)
            )
        );
    }
}

using System.Text.Json;
using Portolan.Graphs;
using static Portolan.Sparql.JsonTermReader;

namespace Portolan.Sparql;

/// <summary>Reads SPARQL Query Results JSON as it arrives. It accepts only a whole document with nothing after it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class JsonResultsReader
{
    // Each triple term takes two levels, below the five of a binding.
    private const int MaxDepth = 2 * TripleParts.MaxDepth + 5;

    private readonly JsonTermReader _terms;
    private readonly List<string> _variables;
    private readonly List<int[]> _rows = [];
    private JsonReaderState _state = new(new JsonReaderOptions { MaxDepth = MaxDepth });
    private Place _place;
    private bool _sawRows;
    private bool? _truth;

    private JsonResultsReader(TermTable terms, IEnumerable<string> columns, Func<Term, Term> translate)
    {
        _terms = new JsonTermReader(terms, translate);
        _variables = [.. columns];
    }

    private enum Place
    {
        Before,
        Document,
        Results,
        Rows,
        After,
    }

    /// <param name="columns">The first columns of the table, whatever order the reply gives them.</param>
    /// <param name="translate">Applied to each blank node and literal.</param>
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

    private IdTable ToTable() => new(_variables, _rows.ConvertAll(Widen), _truth);

    private int[] Widen(int[] row) => IdTable.Widen(row, _variables.Count);

    private void Scan(ReplyBuffer reply)
    {
        var json = new Utf8JsonReader(reply.Unread, reply.Ended, _state);
        var consumed = 0;
        while (json.Read() && TryAdvance(ref json))
        {
            reply.Consume((int)json.BytesConsumed - consumed);
            consumed = (int)json.BytesConsumed;
            _state = json.CurrentState;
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
                _place = Place.Results;
                _sawRows = true;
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
        var opening = _place == Place.Rows ? JsonTokenType.StartObject : JsonTokenType.PropertyName;
        Expect(_place != Place.Before && json.TokenType == opening);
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
        else if (_place == Place.Document && value.ValueTextEquals("head"u8))
        {
            ReadHead(ref value);
        }

        return true;
    }

    private void ReadHead(ref Utf8JsonReader json)
    {
        json.Read();
        if (json.TokenType != JsonTokenType.StartObject)
        {
            return;
        }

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
            row[column] = _terms.Read(ref json);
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
}

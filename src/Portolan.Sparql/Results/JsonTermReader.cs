using System.Text.Json;
using System.Text.Unicode;
using Portolan.Graphs;

namespace Portolan.Sparql;

/// <summary>Reads one term of SPARQL results in JSON, whose object is all in view.</summary>
/// <param name="translate">Applied to each blank node and literal, also inside a triple term.</param>
internal sealed class JsonTermReader(TermTable terms, Func<Term, Term> translate)
{
    /// <summary>Moves to the next property's value, or returns false at the end of the object.</summary>
    public static bool NextProperty(ref Utf8JsonReader json, out Utf8JsonReader name)
    {
        json.Read();
        name = json;
        return json.TokenType == JsonTokenType.PropertyName && json.Read();
    }

    public static void Expect(bool holds)
    {
        if (!holds)
        {
            throw new JsonException();
        }
    }

    public int Read(ref Utf8JsonReader json) => Read(ref json, depth: 0);

    private int Read(ref Utf8JsonReader json, int depth)
    {
        Expect(json.TokenType == JsonTokenType.StartObject);
        Utf8JsonReader type = default;
        Utf8JsonReader value = default;
        string? language = null;
        string? direction = null;
        string? datatype = null;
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
            else if (name.ValueTextEquals("its:dir"u8))
            {
                direction = json.GetString();
            }

            json.TrySkip();
        }

        if (value.TokenType == JsonTokenType.StartObject)
        {
            Expect(type.ValueTextEquals("triple"u8) || type.ValueTextEquals("statement"u8));
            return ReadTriple(ref value, depth + 1);
        }

        Expect(value.TokenType == JsonTokenType.String);
        if (type.ValueTextEquals("uri"u8))
        {
            return InternIri(ref value);
        }

        var text = value.GetString()!;
        if (type.ValueTextEquals("bnode"u8))
        {
            return terms.Intern(translate(Term.Blank(text)));
        }

        Expect(type.ValueTextEquals("literal"u8) || type.ValueTextEquals("typed-literal"u8));
        var literal = string.IsNullOrEmpty(language)
            ? Term.Literal(text, datatype: datatype)
            : Term.Text(text, language, direction);
        return terms.Intern(translate(literal));
    }

    private int InternIri(ref Utf8JsonReader value)
    {
        var isPlainUtf8 = !value.ValueIsEscaped && Utf8.IsValid(value.ValueSpan);
        return isPlainUtf8 ? terms.InternIri(value.ValueSpan) : terms.InternIri(value.GetString());
    }

    private int ReadTriple(ref Utf8JsonReader json, int depth)
    {
        Expect(depth <= TripleParts.MaxDepth);
        int? subject = null;
        int? predicate = null;
        int? target = null;
        while (NextProperty(ref json, out var name))
        {
            // The short names are Stardog's, and those of early Jena.
            switch (name.GetString())
            {
                case "subject" or "s":
                    subject = Read(ref json, depth);
                    break;
                case "predicate" or "property" or "p":
                    predicate = Read(ref json, depth);
                    break;
                case "object" or "o":
                    target = Read(ref json, depth);
                    break;
                default:
                    json.TrySkip();
                    break;
            }
        }

        if (subject is null || predicate is null || target is null)
        {
            throw new JsonException();
        }

        return terms.Intern(Term.Triple(terms[subject.Value], terms[predicate.Value], terms[target.Value]));
    }
}

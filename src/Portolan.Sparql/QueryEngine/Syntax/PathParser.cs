using Portolan.Graphs;

namespace Portolan.Sparql.QueryEngine.Syntax;

/// <summary>Reads a property path.</summary>
internal sealed class PathParser(TokenReader reader)
{
    public PropertyPath Read()
    {
        List<PropertyPath> choices = [ReadSequence()];
        while (!reader.Is("}", 1) && reader.Take("|"))
        {
            choices.Add(ReadSequence());
        }

        return choices is [var only] ? only : new AlternativePath(choices);
    }

    private PropertyPath ReadSequence()
    {
        List<PropertyPath> steps = [ReadStep()];
        while (reader.Take("/"))
        {
            steps.Add(ReadStep());
        }

        if (steps.Count > TokenReader.MaxDepth)
        {
            throw reader.Expected($"a path of at most {TokenReader.MaxDepth} steps");
        }

        return steps is [var only] ? only : new SequencePath(steps);
    }

    private PropertyPath ReadStep() => reader.Take("^") ? new InversePath(ReadRepeated()) : ReadRepeated();

    private PropertyPath ReadRepeated()
    {
        var primary = ReadPrimary();
        if (reader.Take("*"))
        {
            return new RepeatedPath(primary, Repetition.ZeroOrMore);
        }

        if (reader.Take("?"))
        {
            return new RepeatedPath(primary, Repetition.ZeroOrOne);
        }

        if (!reader.AtSignedNumber && reader.Take("+"))
        {
            return new RepeatedPath(primary, Repetition.OneOrMore);
        }

        return primary;
    }

    private PropertyPath ReadPrimary()
    {
        if (reader.Take("!"))
        {
            return ReadNegatedSet();
        }

        if (reader.Take("("))
        {
            var inner = Read();
            reader.Expect(")");
            return inner;
        }

        return new LinkPath(ReadPredicate());
    }

    private NegatedSet ReadNegatedSet()
    {
        List<string> forward = [];
        List<string> backward = [];
        if (!reader.Take("("))
        {
            ReadMember();
        }
        else if (!reader.Take(")"))
        {
            do
            {
                ReadMember();
            } while (reader.Take("|"));
            reader.Expect(")");
        }

        return new NegatedSet(forward, backward);

        void ReadMember()
        {
            var members = reader.Take("^") ? backward : forward;
            members.Add(ReadPredicate());
        }
    }

    private string ReadPredicate() => reader.Take("a") ? Rdf.Type.Value : reader.ReadIri();
}

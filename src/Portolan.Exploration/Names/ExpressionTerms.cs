using Portolan.Exploration.Regions;
using Portolan.Graphs;

namespace Portolan.Exploration.Names;

/// <summary>The predicates and classes that an expression needs the data to have.</summary>
internal sealed class ExpressionTerms
{
    private readonly bool _withTests;

    public ExpressionTerms(PathExpression path, bool withTests = true)
    {
        _withTests = withTests;
        Add(path);
    }

    public List<Term> Predicates { get; } = [];

    public List<Term> Classes { get; } = [];

    public bool HasWildcard { get; private set; }

    private void Add(PathExpression path)
    {
        switch (path)
        {
            case PredicatePath predicate:
                Predicates.Add(Term.Iri(predicate.Iri));
                break;
            case WildcardPath:
                HasWildcard = true;
                break;
            case InversePath inverse:
                Add(inverse.Inner);
                break;
            case RepeatedPath repeat:
                Add(repeat.Inner);
                break;
            case SequencePath sequence:
                sequence.Parts.ToList().ForEach(Add);
                break;
            case AlternativePath alternative:
                alternative.Choices.ToList().ForEach(Add);
                break;
            case TestedPath tested:
                Add(tested.Inner);
                if (_withTests)
                {
                    Add(tested.Test);
                }

                break;
        }
    }

    private void Add(NodeTest test)
    {
        switch (test)
        {
            case ClassTest type:
                Classes.Add(Term.Iri(type.Iri));
                break;
            case PathTest path:
                Add(path.Path);
                break;
            case NotTest not:
                Add(not.Inner);
                break;
            case AndTest and:
                and.Parts.ToList().ForEach(Add);
                break;
            case OrTest or:
                or.Choices.ToList().ForEach(Add);
                break;
        }
    }
}

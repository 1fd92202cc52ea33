using Portolan.Graphs;
using Portolan.Graphs.Catalog;

namespace Portolan.Exploration.Overview;

/// <summary>An overview in the Vocabulary of Interlinked Datasets (W3C Interest Group Note, 2011).</summary>
internal sealed class VoidDescription(ClassMap map)
{
    private const string Namespace = "http://rdfs.org/ns/void#";

    private static readonly Term Dataset = Term.Blank("pt-dataset");

    private readonly List<Statement> _statements = [];
    private readonly Dictionary<string, Term> _classPartitions = [];
    private int _parts;

    private StoreStatistics Statistics => map.Statistics;

    public List<Statement> Write()
    {
        _statements.Add(new Statement(Dataset, Rdf.Type, Named("Dataset")));
        Add(Dataset, "triples", Statistics.Triples);
        Add(Dataset, "classes", Statistics.Classes.Count);
        Add(Dataset, "properties", Statistics.Predicates.Count);
        if (Statistics.Sampled)
        {
            // It stays with the numbers, also where the description of the answer is left out.
            _statements.Add(new Statement(Dataset, Pt.Named("sampled"), Term.Of(true)));
        }

        foreach (var type in map.Classes)
        {
            AddClassPartition(type);
        }

        foreach (var (predicate, counts) in map.Predicates)
        {
            AddPropertyPartition(predicate, counts);
        }

        foreach (var link in map.Links)
        {
            AddLinkset(link);
        }

        foreach (var (graph, triples) in map.Graphs)
        {
            var subset = AddPart(Dataset, "subset");
            _statements.Add(
                new Statement(
                    subset,
                    Term.Iri("http://www.w3.org/ns/sparql-service-description#name"),
                    Term.Iri(graph)
                )
            );
            Add(subset, "triples", triples);
        }

        // Turtle reads best with each subject's statements together.
        return [.. _statements.GroupBy(statement => statement.Subject).SelectMany(own => own)];
    }

    private static Term Named(string localName) => Term.Iri(Namespace + localName);

    private void AddClassPartition(string type)
    {
        var partition = AddPart(Dataset, "classPartition");
        _classPartitions[type] = partition;
        Add(partition, "class", Term.Iri(type));
        Add(partition, "entities", Statistics.Classes[type].Instances);
        foreach (var (predicate, usage) in map.PropertiesOf(type))
        {
            var property = AddPart(partition, "propertyPartition");
            Add(property, "property", Term.Iri(predicate));
            Add(property, "triples", usage.Triples);
            Add(property, "distinctSubjects", usage.Instances);
        }
    }

    private void AddPropertyPartition(string predicate, PredicateCounts counts)
    {
        var partition = AddPart(Dataset, "propertyPartition");
        Add(partition, "property", Term.Iri(predicate));
        Add(partition, "triples", counts.Triples);
        if (!Statistics.Sampled)
        {
            Add(partition, "distinctSubjects", counts.Subjects);
            Add(partition, "distinctObjects", counts.Objects);
        }
    }

    private void AddLinkset(ClassLink link)
    {
        var linkset = AddPart(Dataset, "subset");
        _statements.Add(new Statement(linkset, Rdf.Type, Named("Linkset")));
        Add(linkset, "subjectsTarget", _classPartitions[link.From]);
        Add(linkset, "linkPredicate", Term.Iri(link.Predicate));
        Add(linkset, "objectsTarget", _classPartitions[link.To]);
        Add(linkset, "triples", link.Triples);
    }

    private Term AddPart(Term whole, string property)
    {
        var part = Term.Blank($"pt-part{++_parts}");
        Add(whole, property, part);
        return part;
    }

    private void Add(Term subject, string property, long number) => Add(subject, property, Term.Of(number));

    private void Add(Term subject, string property, Term value) =>
        _statements.Add(new Statement(subject, Named(property), value));
}

namespace Portolan.Sparql.QueryEngine.Planning;

/// <summary>How much of a query the data's own engine is given.</summary>
internal enum Trust
{
    /// <summary>Nothing: Portolan matches each triple pattern itself, as it does over files.</summary>
    Steps,

    /// <summary>Joins of triple patterns.</summary>
    TriplePatterns,

    /// <summary>Those, with the filters, counts and limits that every engine gets right.</summary>
    Basics,

    /// <summary>Whatever calls nothing of Portolan's.</summary>
    Everything,
}

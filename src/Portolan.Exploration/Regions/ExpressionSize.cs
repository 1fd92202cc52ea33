namespace Portolan.Exploration.Regions;

/// <summary>The measures of an expression that limits apply to.</summary>
internal static class ExpressionSize
{
    /// <summary>
    /// Its steps and tests with each repeat written out, which bounds its automaton. A double cannot wrap round.
    /// </summary>
    public static double Of(object part) =>
        part switch
        {
            RepeatedPath repeat => Of(repeat.Inner) * Math.Max(1, repeat.Max ?? repeat.Min),
            _ => Math.Max(1, PartsOf(part).Sum(Of)),
        };

    /// <summary>How many repeats and tests lie one inside another.</summary>
    public static int DepthOf(object part) =>
        (part is RepeatedPath or TestedPath ? 1 : 0) + PartsOf(part).Select(DepthOf).DefaultIfEmpty().Max();

    private static IEnumerable<object> PartsOf(object part) =>
        part switch
        {
            InversePath inverse => [inverse.Inner],
            SequencePath sequence => sequence.Parts,
            AlternativePath alternative => alternative.Choices,
            RepeatedPath repeat => [repeat.Inner],
            TestedPath tested => [tested.Inner, tested.Test],
            PathTest test => [test.Path],
            NotTest not => [not.Inner],
            AndTest and => and.Parts,
            OrTest or => or.Choices,
            _ => [],
        };
}

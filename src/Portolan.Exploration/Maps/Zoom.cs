namespace Portolan.Exploration.Maps;

/// <summary>The threshold of a k-map, and the measure of each node of its region.</summary>
internal sealed record Zoom(double K, IReadOnlyDictionary<int, double> Measures)
{
    public IEnumerable<int> Kept => Measures.Where(pair => pair.Value >= K).Select(pair => pair.Key);
}

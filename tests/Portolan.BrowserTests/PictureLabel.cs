namespace Portolan.BrowserTests;

/// <summary>A label on the screen, in pixels.</summary>
internal sealed class PictureLabel
{
    public string Text { get; set; } = "";

    public double FontSize { get; set; }

    public double Left { get; set; }

    public double Top { get; set; }

    public double Right { get; set; }

    public double Bottom { get; set; }

    public static void AssertReadable(PictureLabel[] labels)
    {
        Assert.All(labels, label => Assert.True(label.FontSize >= 12, $"{label.Text} is too small."));
        foreach (var (index, label) in labels.Index())
        {
            var covered = labels.Take(index).FirstOrDefault(label.Overlaps);
            Assert.True(covered is null, $"{label.Text} overlaps {covered?.Text}.");
        }
    }

    // The browser rounds positions.
    private bool Overlaps(PictureLabel other)
    {
        var sharedWidth = Math.Min(Right, other.Right) - Math.Max(Left, other.Left);
        var sharedHeight = Math.Min(Bottom, other.Bottom) - Math.Max(Top, other.Top);
        return sharedWidth > 0.1 && sharedHeight > 0.1;
    }
}

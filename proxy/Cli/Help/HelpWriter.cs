namespace Portolan.Proxy.Cli.Help;

/// <summary>Writes the parts of a help page, wrapped at a width.</summary>
internal sealed class HelpWriter(TextWriter output, int width)
{
    private const int Indent = 2;
    private const int Gap = 2;

    public void Paragraph(string text)
    {
        Wrap("", text, indent: 0);
        output.WriteLine();
    }

    public void Section(string title, IEnumerable<string> lines)
    {
        output.WriteLine($"{title}:");
        foreach (var line in lines)
        {
            Wrap("", line, Indent);
        }

        output.WriteLine();
    }

    /// <summary>A section of two columns, unless it has no rows.</summary>
    public void Table(string title, IReadOnlyList<(string Name, string Description)> rows)
    {
        if (rows.Count == 0)
        {
            return;
        }

        output.WriteLine($"{title}:");
        var column = Indent + rows.Max(row => row.Name.Length) + Gap;
        foreach (var (name, description) in rows)
        {
            Wrap(new string(' ', Indent) + name, description, column);
        }

        output.WriteLine();
    }

    private void Wrap(string start, string text, int indent)
    {
        var line = start.PadRight(indent);
        foreach (var word in text.Split(' '))
        {
            var isFirst = line.Length == indent;
            if (!isFirst && line.Length + 1 + word.Length > width)
            {
                output.WriteLine(line);
                line = new string(' ', indent) + word;
            }
            else
            {
                line += isFirst ? word : $" {word}";
            }
        }

        output.WriteLine(line);
    }
}

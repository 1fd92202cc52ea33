using System.Buffers;
using System.Text;
using Portolan.Graphs;
using Portolan.Sources.Buckets;
using Portolan.Sparql;

namespace Portolan.Sources.Dialects;

/// <summary>
/// Reads one reply: a column for each variable, a <see cref="VirtuosoDescriptor"/> for each that may hold literals, and the
/// end marker.
/// </summary>
internal sealed class VirtuosoCsv
{
    private const int Undescribed = -1;

    private readonly CsvRecord _record = new();
    private readonly TermTable _terms;
    private readonly int _endColumn;
    private readonly int[] _descriptorColumns;

    // Rows come grouped by node and predicate, so most IRIs are those of the row before.
    private readonly LastResource[] _last;

    public VirtuosoCsv(IReadOnlyList<string> variables, IReadOnlyList<string> literals, TermTable terms)
    {
        _terms = terms;
        _endColumn = variables.Count + literals.Count;
        var columns = literals
            .Index()
            .ToDictionary(literal => literal.Item, literal => variables.Count + literal.Index);
        _descriptorColumns = [.. variables.Select(name => columns.GetValueOrDefault(name, Undescribed))];
        _last = [.. Enumerable.Range(0, _endColumn + 1).Select(_ => new LastResource())];
    }

    public async Task<List<int[]>> ReadAsync(ReplyBuffer reply, CancellationToken cancellation)
    {
        var rows = new List<int[]>();
        var sawHeader = false;
        do
        {
            await reply.FillAsync(cancellation);
            while (_record.TryRead(reply))
            {
                RequireShape(isHeader: !sawHeader);
                if (sawHeader)
                {
                    rows.Add(ReadRow());
                }

                sawHeader = true;
            }
        } while (!reply.Ended);

        return sawHeader ? rows : throw reply.Broken("an empty body");
    }

    private void RequireShape(bool isHeader)
    {
        if (_record.Count != _endColumn + 1 || (isHeader && _record.Text(_endColumn) != Question.EndVariable))
        {
            var start = new string([.. _record.Text(0).Take(200)]);
            throw new InvalidDataException($"a line that is no row, {TermSyntax.Quote(start)}");
        }
    }

    private int[] ReadRow()
    {
        var row = new int[_descriptorColumns.Length + 1];
        for (var column = 0; column < _descriptorColumns.Length; column++)
        {
            row[column] = ReadCell(column, _descriptorColumns[column]);
        }

        row[^1] = ReadCell(_endColumn, Undescribed);
        return row;
    }

    private int ReadCell(int column, int descriptorColumn)
    {
        var text = _record.Raw(column);
        var isQuoted = _record.IsQuoted(column);
        if (text.IsEmpty && !isQuoted)
        {
            return IGraphSource.Unbound;
        }

        if (descriptorColumn != Undescribed && !_record.Raw(descriptorColumn).IsEmpty)
        {
            return _terms.Intern(
                VirtuosoDescriptor.Read(_record.Text(column), _record.Text(descriptorColumn))
            );
        }

        // What is bare and not described is one of Portolan's own numbers.
        if (!isQuoted)
        {
            return _terms.Intern(Term.Literal(Encoding.UTF8.GetString(text), datatype: Xsd.WholeNumber));
        }

        var name = text.Contains((byte)'"') ? Encoding.UTF8.GetBytes(_record.Text(column)) : text;
        return ReadResource(name, _last[column]);
    }

    private int ReadResource(ReadOnlySpan<byte> name, LastResource last)
    {
        if (last.Id == IGraphSource.Unbound || !name.SequenceEqual(last.Name.WrittenSpan))
        {
            last.Name.ResetWrittenCount();
            last.Name.Write(name);
            last.Id = name.StartsWith("nodeID://"u8)
                ? _terms.Intern(VirtuosoDialect.BlankOf(Encoding.UTF8.GetString(name)))
                : _terms.InternIri(name);
        }

        return last.Id;
    }

    private sealed class LastResource
    {
        public ArrayBufferWriter<byte> Name { get; } = new();

        public int Id { get; set; } = IGraphSource.Unbound;
    }
}

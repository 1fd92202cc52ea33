using System.Buffers;
using System.Text;
using Portolan.Graphs;
using Portolan.Sources.Buckets;
using Portolan.Sparql;

namespace Portolan.Sources.Dialects;

/// <summary>
/// Reads one reply: a column for each variable, three more for each that may hold literals, and the end marker.
/// </summary>
internal sealed class VirtuosoCsv(
    IReadOnlyList<string> variables,
    IReadOnlyList<string> literals,
    TermTable terms
)
{
    private readonly CsvRecord _record = new();
    private readonly int _end = variables.Count + (3 * literals.Count);

    // For each variable, the first of the columns that describe its literal, or -1.
    private readonly int[] _tags =
    [
        .. variables.Select(name =>
            literals.ToList().IndexOf(name) is >= 0 and var index ? variables.Count + (3 * index) : -1
        ),
    ];

    // Rows come grouped by node and predicate, so most IRIs are those of the row before.
    private readonly (ArrayBufferWriter<byte> Text, int Id)[] _last =
    [
        .. Enumerable
            .Range(0, variables.Count + 1)
            .Select(_ => (new ArrayBufferWriter<byte>(), IGraphSource.Unbound)),
    ];

    public async Task<List<int[]>> ReadAsync(ReplyBuffer reply, CancellationToken cancellation)
    {
        List<int[]>? rows = null;
        do
        {
            await reply.FillAsync(cancellation);
            while (_record.TryRead(reply))
            {
                if (_record.Count != _end + 1 || (rows is null && _record.Text(_end) != Question.EndVariable))
                {
                    throw new InvalidDataException(
                        $"a line that is no row, {TermSyntax.Quote(new([.. _record.Text(0).Take(200)]))}"
                    );
                }

                rows?.Add(ReadRow());
                rows ??= [];
            }
        } while (!reply.Ended);
        return rows ?? throw reply.Broken("an empty body");
    }

    private int[] ReadRow()
    {
        var row = new int[_tags.Length + 1];
        for (var cell = 0; cell < _tags.Length; cell++)
        {
            row[cell] =
                _tags[cell] is >= 0 and var tag && IsBound(cell) && _record.Raw(tag).SequenceEqual("1"u8)
                    ? terms.Intern(Term.Literal(_record.Text(cell), TextOrNull(tag + 1), TextOrNull(tag + 2)))
                    : ReadCell(cell, cell);
        }

        row[^1] = ReadCell(_end, _tags.Length);
        return row;
    }

    private bool IsBound(int cell) => _record.IsQuoted(cell) || !_record.Raw(cell).IsEmpty;

    private string? TextOrNull(int cell) => _record.Raw(cell).IsEmpty ? null : _record.Text(cell);

    /// <summary>A cell that holds a resource in quotes, one of Portolan's own numbers, or nothing.</summary>
    private int ReadCell(int cell, int variable) =>
        _record.Raw(cell) switch
        {
            _ when !IsBound(cell) => IGraphSource.Unbound,
            var digits when !_record.IsQuoted(cell) => terms.Intern(
                Term.Literal(Encoding.UTF8.GetString(digits), datatype: Xsd.WholeNumber)
            ),
            var name => ReadResource(
                name.Contains((byte)'"') ? Encoding.UTF8.GetBytes(_record.Text(cell)) : name,
                variable
            ),
        };

    private int ReadResource(ReadOnlySpan<byte> name, int variable)
    {
        ref var last = ref _last[variable];
        if (last.Id == IGraphSource.Unbound || !name.SequenceEqual(last.Text.WrittenSpan))
        {
            last.Text.ResetWrittenCount();
            last.Text.Write(name);
            last.Id = name.StartsWith("nodeID://"u8)
                ? terms.Intern(VirtuosoDialect.BlankOf(Encoding.UTF8.GetString(name)))
                : terms.InternIri(name);
        }

        return last.Id;
    }
}

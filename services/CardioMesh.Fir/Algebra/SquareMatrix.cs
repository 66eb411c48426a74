using System.Numerics;
using System.Numerics.Tensors;
using CardioMesh.Core.Numerics;

namespace CardioMesh.Fir.Algebra;

/// <summary>A dense matrix, padded with zeros both ways so that vector loops need no remainder.</summary>
internal sealed class SquareMatrix
{
    /// <summary>
    /// The padded size is a multiple of this, which is a multiple of both 4 and the width of a vector.
    /// </summary>
    public static int Block => Math.Max(4, Vector<double>.Count);

    public SquareMatrix(int size)
        : this(size, new Aligned(Padded(size) * Padded(size)))
    {
    }

    private SquareMatrix(int size, Aligned storage) => (Size, Stride, Storage) = (size, Padded(size), storage);

    public int Size { get; }

    public int Stride { get; }

    public Aligned Storage { get; }

    /// <summary>The rows with their padding, as <see cref="Cholesky"/> takes them.</summary>
    public Span<double> Rows => Storage.Span[..(Size * Stride)];

    public ref double this[int row, int column] => ref Storage[row * Stride + column];

    public Span<double> Row(int row) => Storage.Span.Slice(row * Stride, Size);

    public double[] Diagonal() => [.. Enumerable.Range(0, Size).Select(index => this[index, index])];

    /// <summary>A copy of the first rows and columns.</summary>
    /// <param name="spare">A matrix at least as large, whose memory the copy takes over.</param>
    public SquareMatrix Corner(int size, SquareMatrix? spare = null)
    {
        var corner = spare is null ? new SquareMatrix(size) : new SquareMatrix(size, spare.Storage);
        for (var row = 0; row < corner.Stride; row++)
        {
            var target = corner.Storage.Span.Slice(row * corner.Stride, corner.Stride);
            var copied = row < size ? Row(row)[..size] : [];
            copied.CopyTo(target);
            target[copied.Length..].Clear();
        }

        return corner;
    }

    public double[] Times(ReadOnlySpan<double> vector)
    {
        var product = new double[Size];
        for (var row = 0; row < Size; row++)
        {
            product[row] = TensorPrimitives.Dot(Row(row), vector);
        }

        return product;
    }

    /// <summary>Adds a multiple of another matrix of the same size.</summary>
    public void Add(double factor, SquareMatrix other) => TensorPrimitives.MultiplyAdd(other.Rows, factor, Rows, Rows);

    /// <summary>As <see cref="Cholesky.TryFactor"/>.</summary>
    public bool TryFactor(CancellationToken cancellation)
    {
        for (var row = 0; row < Size; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!Cholesky.TryFactorRow(Rows, Size, row))
            {
                return false;
            }
        }

        return true;
    }

    public void Transpose()
    {
        var elements = Rows;
        for (var row = 1; row < Size; row++)
        {
            var across = Row(row)[..row];
            for (int column = 0, down = row; column < across.Length; column++, down += Stride)
            {
                (across[column], elements[down]) = (elements[down], across[column]);
            }
        }
    }

    /// <summary>Makes the matrix symmetric from its lower triangle.</summary>
    public void Mirror()
    {
        for (var row = 1; row < Size; row++)
        {
            for (var column = 0; column < row; column++)
            {
                this[column, row] = this[row, column];
            }
        }
    }

    private static int Padded(int size) => (size + Block - 1) / Block * Block;
}

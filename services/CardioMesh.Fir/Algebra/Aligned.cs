using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CardioMesh.Fir.Algebra;

/// <summary>
/// Zeroed memory that starts on a cache line. A vector that straddles two lines costs twice as much to move.
/// </summary>
internal readonly struct Aligned
{
    private const int LineBytes = 64;

    private readonly double[] array;
    private readonly int start, length;

    public Aligned(int length)
    {
        (array, this.length) = (new double[length + LineBytes / sizeof(double)], length);

        // Not pinned, which costs more than it gains: if the collector moves the array, it is merely slower.
        start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(array, 0) & (LineBytes - 1)) / sizeof(double);
    }

    public Span<double> Span => array.AsSpan(start, length);

    public ref double this[int index] => ref array[start + index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Vector<double>> Vectors(int from, int count) =>
        MemoryMarshal.Cast<double, Vector<double>>(array.AsSpan(start + from, count));
}

namespace CardioMesh.Core;

/// <summary>
/// The sizes past which input is refused. Each is set by the variable <c>CARDIOMESH_Limits__NAME</c>.
/// </summary>
public sealed record Limits
{
    public static Limits Default { get; } = new();

    /// <summary>The size of a file, or of a workbook once unpacked.</summary>
    public long MaxFileBytes { get; init; } = 1L << 30;

    /// <summary>The size of all the files that a browser sends at once.</summary>
    public long MaxUploadBytes { get; init; } = 4L << 30;

    /// <summary>The number of those files.</summary>
    public int MaxUploadFiles { get; init; } = 2000;

    /// <summary>The channels of a file, a request or a recording.</summary>
    public int MaxChannels { get; init; } = 256;

    /// <summary>The encoded size of one batch.</summary>
    public int MaxBatchBytes { get; init; } = 1 << 20;

    /// <summary>The samples that one analysis reads, counted after resampling.</summary>
    public int MaxAnalysisSamples { get; init; } = 10_000_000;

    /// <summary>The memory that one analysis may hold at once, as estimated from its sizes.</summary>
    public long MaxAnalysisBytes { get; init; } = 1L << 30;

    /// <summary>
    /// The lags of an impulse response. Time grows with the cube of this, and memory with the square.
    /// </summary>
    public int MaxFirOrder { get; init; } = 2000;

    /// <summary>Call before allocating. Takes a double so that a span divided by a tiny step cannot overflow.</summary>
    public void CheckAnalysisSamples(double count)
    {
        if (!(count <= MaxAnalysisSamples))
        {
            throw RefusalException.OverLimit(
                $"The analysis needs {count:N0} samples", nameof(MaxAnalysisSamples), MaxAnalysisSamples);
        }
    }

    /// <summary>Call before allocating. The benchmark <c>analysis-memory</c> compares estimates with peaks.</summary>
    /// <param name="estimate">The most bytes that will be live at once, beside the request itself.</param>
    /// <param name="remedy">What lowers it, such as "lower `order`".</param>
    public void CheckAnalysisBytes(double estimate, string remedy)
    {
        if (!(estimate <= MaxAnalysisBytes))
        {
            var refusal = RefusalException.OverLimit(
                $"The analysis needs about {Math.Ceiling(estimate):N0} bytes of memory",
                nameof(MaxAnalysisBytes),
                MaxAnalysisBytes);
            throw refusal.WithMessage($"{refusal.Message} To use less, {remedy}.");
        }
    }

    public void CheckFirOrder(int order)
    {
        if (order > MaxFirOrder)
        {
            throw RefusalException.OverLimit($"The order is {order:N0}", nameof(MaxFirOrder), MaxFirOrder);
        }
    }

    public void CheckChannels(int count)
    {
        if (count > MaxChannels)
        {
            throw RefusalException.OverLimit($"There are {count:N0} channels", nameof(MaxChannels), MaxChannels);
        }
    }
}

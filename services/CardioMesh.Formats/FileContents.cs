using CardioMesh.V1;

namespace CardioMesh.Formats;

/// <summary>What was read from a file.</summary>
/// <param name="Signals">Valid channels in standard units, with markers and the subject's attributes.</param>
/// <param name="Format">The kind of export, such as <c>cosmed</c>, <c>wfdb</c> or <c>table</c>.</param>
/// <param name="Notices">Everything that was guessed, or left out though it looked like data.</param>
public sealed record FileContents(SignalSet Signals, string Format, IReadOnlyList<Notice> Notices)
{
    public IReadOnlyList<string> Warnings => [.. Notices.Select(notice => notice.Text)];

    /// <summary>The words of a command that read the file in the same way: its path, and any flags.</summary>
    public IReadOnlyList<string> Arguments { get; init; } = ["FILE"];

    /// <summary>How the file is stored, for a person: its encoding and separator, or its sheet.</summary>
    public string Layout { get; init; } = "";

    /// <summary>The time of day at time 0, where the file has clock times.</summary>
    public TimeSpan? StartClock { get; init; }

    /// <summary>Where each channel came from, by its qualified name.</summary>
    public IReadOnlyDictionary<string, ChannelOrigin> Origins { get; init; } = new Dictionary<string, ChannelOrigin>();

    /// <summary>The headers of the columns that gave neither samples nor markers.</summary>
    public IReadOnlyList<string> IgnoredColumns { get; init; } = [];
}

/// <summary>A channel's column, as the file has it.</summary>
/// <param name="Unit">The unit that the values were converted from.</param>
public sealed record ChannelOrigin(string Column, string Unit, bool UnitIsGuessed);

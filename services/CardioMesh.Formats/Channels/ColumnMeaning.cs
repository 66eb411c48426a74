using CardioMesh.Core.Results;

namespace CardioMesh.Formats.Channels;

/// <summary>The channel that a column holds, and how its values get to that channel's unit.</summary>
/// <param name="Unit">The unit of the column's own values.</param>
internal sealed record ColumnMeaning(RawColumn Column, string Channel, string Unit)
{
    public bool IsMapped { get; init; }

    public bool UnitIsGuessed { get; init; }

    public bool IsStandard => Units.Factor(Unit, Channel) is not null;

    public double Factor => Units.Factor(Unit, Channel) ?? 1;

    /// <summary>The unit after conversion.</summary>
    public string ChannelUnit => IsStandard ? Synonyms.UnitOf(Channel)! : Unit;

    public double this[int row] => Units.Scale(Column.Values[row], Factor);

    /// <summary>Where several columns mean one channel, the lowest gets its name.</summary>
    public (bool, bool, bool, bool) Precedence =>
        (!IsMapped, Column.Values.Typical() is null, IsStpdVentilation, !IsNamedAfterChannel);

    private bool IsNamedAfterChannel =>
        Synonyms.WasCustom(Channel) ? Custom(Column).Channel == Channel : Column.Label.Key == Spelling.Key(Channel);

    /// <summary>Ventilation is reported at body conditions; at standard conditions it is about 17% smaller.</summary>
    public bool IsStpdVentilation => Channel == "ve" && Column.Label.IsStpd;

    public static ColumnMeaning Of(RawColumn column, Notices warnings)
    {
        var label = column.Label;
        var meaning = label.Unit.Length == 0
            ? Synonyms.SureCandidates(label.Key).Where(name => name == Synonyms.ChannelOf(label) || name is "rr")
                .Select(name => Guess(column, name))
                .FirstOrDefault(guess => guess is not null)
            : Synonyms.ChannelOf(label) is { } channel ? new ColumnMeaning(column, channel, label.Unit) : null;
        if (meaning is not null)
        {
            return Synonyms.OnlyResembles(label.Key, meaning.Channel) ? Resembling(meaning, warnings) : meaning;
        }

        // A known unit of something else, as in RR (ms), leaves no doubt.
        if (Synonyms.SureCandidates(label.Key).FirstOrDefault() is { } resembled
            && !Synonyms.WasCustom(resembled)
            && (label.Key == resembled || !Units.IsKnown(label.Unit))
            && column.Values.Typical() is { } typical)
        {
            var reason = label.Unit.Length > 0
                ? $"{label.Unit} does not convert to {Synonyms.UnitOf(resembled)}"
                : $"it has no unit and values near {typical:G4}";
            warnings.Note(
                "COLUMN_NOT_READ",
                $"Column '{label.Text}' is not read as {resembled}, because {reason}. "
                + $"If it is {resembled}, add --map \"{resembled}={label.Name}:UNIT\".");
        }

        return Custom(column);
    }

    public static ColumnMeaning Of(RawColumn column, ColumnMap map)
    {
        var unit = map.Unit ?? column.Label.Unit;
        var meaning = Synonyms.UnitOf(map.Channel) is null || Units.Factor(unit, map.Channel) is not null
            ? new ColumnMeaning(column, map.Channel, unit)
            : unit.Length == 0 ? Guess(column, map.Channel) : null;
        meaning ??= Synonyms.WasCustom(map.Channel) ? new(column, map.Channel, unit) : null;
        return meaning?.Channel == map.Channel
            ? meaning with { IsMapped = true }
            : throw Unreadable.Ambiguous(
                $"Column '{column.Label.Text}' is not in a unit of {map.Channel} that CardioMesh can tell. "
                + $"Give it, as in --map \"{map.Channel}={map.Column}:{Synonyms.UnitOf(map.Channel)}\".");
    }

    /// <summary>As a device's description has it. Null where that says nothing, or the unit contradicts it.</summary>
    public static ColumnMeaning? AsDescribed(RawColumn column, IEnumerable<ColumnMap> maps) => maps
        .Where(map => map.Selects(column.Label, column.Number))
        .Select(map => new ColumnMeaning(
            column, map.Channel, column.Label.Unit is "" ? map.Unit ?? "" : column.Label.Unit))
        .FirstOrDefault(meaning => meaning.IsStandard || Synonyms.UnitOf(meaning.Channel) is null);

    /// <summary>The column under its own name, in lower case, and never under that of a standard channel.</summary>
    public static ColumnMeaning Custom(RawColumn column)
    {
        var label = column.Label;
        var name = string.Join('_', Spelling.Words(label.Name)) is { Length: > 0 } words
            ? words
            : $"column_{column.Number}";
        if ((Synonyms.UnitOf(name) is not null && !Synonyms.WasCustom(name)) || name == ColumnMap.Time)
        {
            var isSameQuantity = label.Unit.Length == 0 || Units.Factor(label.Unit, name) is not null;
            name += isSameQuantity ? "_raw" : $"_{string.Join('_', Spelling.Words(label.Unit))}";
        }

        return new(column, Spelling.Truncate(name, 100), label.Unit);
    }

    /// <summary>Blood pressure is not given in cmH2O, but an airway's is.</summary>
    private static ColumnMeaning Resembling(ColumnMeaning meaning, Notices warnings)
    {
        var (label, channel) = (meaning.Column.Label, meaning.Channel);
        if (meaning.Column.Values.Typical() is not { } typical)
        {
            return meaning;
        }

        var fits = Magnitudes.IsPlausible(channel, typical * meaning.Factor) && Spelling.Key(label.Unit) is not "cmh2o";
        warnings.Note(
            fits ? "CHANNEL_GUESSED" : "COLUMN_NOT_READ",
            fits
                ? $"Column '{label.Text}' is read as {channel}, going by its unit and size. If it is something else, "
                    + $"add --map \"NAME={label.Name}\"."
                : $"Column '{label.Text}' is not read as {channel}, because its unit or size suggests something else. "
                    + $"If it is {channel}, add --map \"{channel}={label.Name}\".");
        return fits ? meaning : Custom(meaning.Column);
    }

    private static ColumnMeaning? Guess(RawColumn column, string channel) =>
        Magnitudes.Guess(channel, column.Values) is var (guessed, unit)
            ? new(column, guessed, unit) { UnitIsGuessed = Magnitudes.HasRivalUnits(channel) }
            : null;
}

namespace CardioMesh.Formats.Channels;

/// <summary>The headers of columns that are not channels.</summary>
internal static class ColumnRoles
{
    private static readonly HashSet<string> Times = Spelling.Set(
        """
        t time times zeit temps tiempo tempo tid aika tijd czas cas timestamp elapsed elapsedtime timeelapsed
        totaltime testtime testzeit reltime relativetime timesec timesecs timeseconds timemin timems tempsecoule
        """);

    private static readonly HashSet<string> Clocks = Spelling.Set(
        """
        clock clocktime timeofday uhrzeit heure hora ora klokkeslett klockslag datetime dateandtime datumzeit
        zeitstempel localtime realtime utc phonetimestamp
        """);

    private static readonly HashSet<string> Durations = Spelling.Set("duration dauer duree duracion durata extime");

    private static readonly HashSet<string> Dates = Spelling.Set("date datum fecha data dato");

    private static readonly HashSet<string> Phases = Spelling.Set(
        "phase fase fas vaihe stage stufe etape etapa palier");

    private static readonly HashSet<string> Events = Spelling.Set(
        """
        marker markers mark markierung marqueur marcador marcatore markor event events ereignis evenement evento
        hendelse handelse label comment comments kommentar commentaire comentario commento note notes annotation
        annotations remark remarks bemerkung lapevent
        """);

    private static readonly HashSet<string> Identities = Spelling.Set(
        """
        id subject subjectid patient patientid participant participantid name firstname lastname surname vorname
        nachname nom prenom nombre apellido nome cognome navn namn dob birthdate birthday dateofbirth birthyear
        geburtsdatum geburtstag datedenaissance fechadenacimiento datadinascita fodselsdato fodelsedatum personnummer
        mrn ssn
        """);

    /// <summary>Lower for a better choice of time column. Null where the column is not one.</summary>
    public static int? TimeRank(ColumnLabel label)
    {
        if (label.Unit.Length > 0 && TimeUnit.Of(label.Unit) is null)
        {
            return null;
        }

        return Times.Contains(label.Key) ? (IsClock(label) ? 2 : 0)
            : UnitAsName(label) is not null ? 1
            : Clocks.Contains(label.Key) ? 2
            : Durations.Contains(label.Key) || label.Key.StartsWith("elapsedtime", StringComparison.Ordinal) ? 3
            : IsDate(label) ? 4
            : null;
    }

    /// <summary>Such as "Breath time (s)", which may or may not say when a row was measured.</summary>
    public static bool MentionsTime(ColumnLabel label) =>
        (label.Unit.Length == 0 || TimeUnit.Of(label.Unit) is not null)
        && Spelling.Words(label.Name).Any(word => (word.Length > 1 || label.Key == word) && Times.Contains(word));

    /// <summary>The unit that a time column's header gives, in its brackets or in its name.</summary>
    public static TimeUnit? TimeUnitOf(ColumnLabel label) =>
        TimeUnit.Of(label.Unit) ?? UnitAsName(label)
        ?? (label.Key is ['t', 'i', 'm', 'e', _, _, ..] ? TimeUnit.Of(label.Key[4..]) : null);

    /// <summary>Milliseconds are left out, since lists of intervals between beats have them too.</summary>
    public static bool HasTimeUnit(ColumnLabel label) =>
        TimeUnit.Of(label.Unit) is { } unit && unit != TimeUnit.Millisecond;

    public static bool IsClock(ColumnLabel label) =>
        Clocks.Contains(label.Key) || TimeUnit.Of(label.Unit) == TimeUnit.Clock;

    public static bool IsDate(ColumnLabel label) => Dates.Contains(label.Key);

    /// <summary>A column that names the state in every row, so that only a change is a marker.</summary>
    public static bool IsPhase(ColumnLabel label) => Phases.Contains(label.Key);

    public static bool IsEvent(ColumnLabel label) => label.Unit.Length == 0 && Events.Contains(label.Key);

    /// <summary>A column that could identify a person, and is therefore never read.</summary>
    public static bool IsIdentity(ColumnLabel label) => Identities.Contains(label.Key);

    /// <summary>A column that says whose row it is.</summary>
    public static bool IsSubject(ColumnLabel label) =>
        label.Key is "subject" or "subjectid" or "patient" or "patientid" or "participant" or "participantid";

    /// <summary>The unit of a column named like "Seconds". "hr" and "d" are more often something else.</summary>
    public static TimeUnit? UnitAsName(ColumnLabel label) =>
        (label.Key.Length > 2 || label.Key is "s" or "ms") && !label.Name.Contains(' ')
            ? TimeUnit.Of(label.Name)
            : null;
}

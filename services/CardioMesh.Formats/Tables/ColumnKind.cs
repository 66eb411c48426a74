namespace CardioMesh.Formats.Tables;

internal enum ColumnKind
{
    /// <summary>Numbers, in which text is a missing value.</summary>
    Values,

    /// <summary>Text that holds until it changes.</summary>
    Phases,

    /// <summary>Text that marks its own row.</summary>
    Events,

    /// <summary>The plain table's markers, in which even a repeat or a 0 is one.</summary>
    ExactEvents,

    /// <summary>Whose row it is. It is not kept, but it must not change.</summary>
    Subject,
}

namespace CardioMesh.Core.Protocols;

/// <summary>A pseudorandom binary (PRBS) or ternary (PRTS) protocol, without its levels.</summary>
public sealed record Pseudorandom(ShiftRegister Register, double UnitSeconds)
{
    /// <summary>15 units of 30 s, usually at 25 and 100 W.</summary>
    public static Pseudorandom Prbs { get; } = new(ShiftRegister.Binary(4), 30);

    /// <summary>26 units of 30 s, usually at 105, 135 and 75 steps/min.</summary>
    public static Pseudorandom Prts { get; } = new(ShiftRegister.Ternary(3), 30);

    public IReadOnlyList<int> Units { get; } = Register.Units();

    public bool IsTernary => Register.Base == 3;

    public bool IsStandard => UnitSeconds == 30 && Register.Taps.SequenceEqual((IsTernary ? Prts : Prbs).Register.Taps);

    public string Name => IsTernary ? "prts" : "prbs";

    /// <summary>Seconds.</summary>
    public double Period => Units.Count * UnitSeconds;

    /// <summary>The usual seconds of the sequence's end that go before the first analysed period.</summary>
    public double WarmUp => IsTernary ? 300 : 200;

    /// <summary>A PRTS's second half mirrors its first, so it has no energy at even harmonics.</summary>
    public bool Excites(int harmonic) => IsTernary ? harmonic % 2 == 1 : harmonic % Units.Count != 0;

    /// <summary>Which level holds, 0, 1 or 2, at a time from a period's start. The time may be negative.</summary>
    public int LevelAt(double seconds) => LevelOf((int)Math.Floor(seconds / UnitSeconds));

    /// <summary>The level of a unit, counted from a period's start in either direction.</summary>
    public int LevelOf(int unit) => Units[((unit % Units.Count) + Units.Count) % Units.Count];

    /// <summary>A unit as a direction from the middle. Level 2 of a PRTS lies opposite level 1.</summary>
    internal double SignOf(int unit) => LevelOf(unit) switch
    {
        1 => 1,
        0 when IsTernary => 0,
        _ => -1,
    };
}

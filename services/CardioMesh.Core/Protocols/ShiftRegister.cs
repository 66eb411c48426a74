namespace CardioMesh.Core.Protocols;

/// <summary>A feedback shift register whose stages hold 0 or 1 (base 2), or 0, 1 or 2 (base 3).</summary>
/// <param name="Taps">Each stage's weight in the sum, modulo the base, that is fed back into the first stage.</param>
public sealed record ShiftRegister(int Base, IReadOnlyList<int> Taps)
{
    public int Stages => Taps.Count;

    /// <summary>The units in one period of a maximal sequence: every state but the one of all zeros.</summary>
    public int Length => (int)Math.Pow(Base, Stages) - 1;

    /// <summary>The usual maximal register of 3 to 7 stages. That of 4 feeds back stages 1 + 4.</summary>
    public static ShiftRegister Binary(int stages) => new(2, stages switch
    {
        3 => [1, 0, 1],
        4 => [1, 0, 0, 1],
        5 => [0, 1, 0, 0, 1],
        6 => [1, 0, 0, 0, 0, 1],
        7 => [1, 0, 0, 0, 0, 0, 1],
        _ => throw RefusalException.BadOption("stages", $"`stages` is {stages}. A PRBS takes 3 to 7."),
    });

    /// <summary>The usual maximal register of 2 to 4 stages. That of 3 feeds back stage 2 - stage 3.</summary>
    public static ShiftRegister Ternary(int stages) => new(3, stages switch
    {
        2 => [1, 1],
        3 => [0, 1, 2],
        4 => [0, 0, 2, 1],
        _ => throw RefusalException.BadOption("stages", $"`stages` is {stages}. A PRTS takes 2 to 4."),
    });

    /// <summary>Every register of a size whose sequence is maximal.</summary>
    public static IEnumerable<ShiftRegister> AllMaximal(int @base, int stages) =>
        from code in Enumerable.Range(0, (int)Math.Pow(@base, stages))
        let taps = Enumerable.Range(0, stages).Select(stage => code / (int)Math.Pow(@base, stage) % @base)
        let register = new ShiftRegister(@base, [.. taps])
        where register.States().Select(state => string.Concat(state)).Distinct().Count() == register.Length
            && register.Taps[^1] > 0
        select register;

    /// <summary>One period. A binary sequence is turned so that its longest high run follows as many units.</summary>
    public int[] Units()
    {
        int[] units = [.. States().Select(state => Base == 2 ? state[^1] : state[0])];
        return Base == 2 ? [.. units[^Stages..], .. units[..^Stages]] : units;
    }

    private IEnumerable<int[]> States()
    {
        int[] state = [1, .. Enumerable.Repeat(Base == 2 ? 1 : 0, Stages - 1)];
        for (var step = 0; step < Length; step++)
        {
            yield return state;
            state = [state.Zip(Taps, (value, tap) => value * tap).Sum() % Base, .. state[..^1]];
        }
    }
}

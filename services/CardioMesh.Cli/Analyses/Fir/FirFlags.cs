using System.CommandLine;
using CardioMesh.V1;

namespace CardioMesh.Cli.Analyses.Fir;

/// <summary>The command-line spelling of <see cref="FirOptions"/>.</summary>
internal static class FirFlags
{
    private const string Seconds = "SECONDS";

    public static OptionBindings<FirOptions> Create() => ForCohort()
        .Add(Greek("--decay", "--lambda", "The kernel's decay per step. Default: tuned."), (o, x) => o.Decay = x)
        .Text("--preset", "simulation|stairs", "A published scale and decay.", (o, name) => o.Preset = name)
        .Text(
            "--tuning", "likelihood|simulation", "How to choose them. Default: likelihood.", (o, way) => o.Tuning = way)
        .Numbers(
            "--ridge-weights", "W,...", "Ridge's penalty on each lag. Default: 1.", (o, w) => o.RidgeWeights.Add(w));

    /// <summary>Without the options that set the decay, which a cohort chooses.</summary>
    public static OptionBindings<FirOptions> ForCohort() => new OptionBindings<FirOptions>()
        .Text("--input", "NAME", "The driving channel, such as power, speed or direction.", (o, name) => o.Input = name)
        .Text("--output", "NAME", "The responding channel. Default: vo2.", (o, name) => o.Output = name)
        .Integer(
            "--order", "LAGS", "The response's length. Default: 300, less for short records.", (o, n) => o.Order = n)
        .Number("--step", Seconds, "The grid's spacing. Default: 1.", (o, s) => o.Step = s)
        .Text("--estimator", "kernel|kernel-l1|ridge|ls", "Default: kernel.", (o, name) => o.Estimator = name)
        .Text("--kernel", "ss|tc|dc|di|auto", "Default: ss.", (o, name) => o.Kernel = name)
        .Number("--holdout", Seconds, "Test on this time at the end, and do not fit it.", (o, s) => o.Holdout = s)
        .Number("--start", Seconds, "Ignore the output before this time.", (o, s) => o.Start = s)
        .Number("--end", Seconds, "Ignore the output after this time.", (o, s) => o.End = s)
        .Flag("--drop-initial", "Drop the rows that depend on input before the record.", o => o.DropInitial = true)
        .Number(
            "--input-before", "LEVEL", "The input before the record. Default: its first.", (o, u) => o.InputBefore = u)
        .Text("--input-shape", "linear|held", "The input between samples. Default: judged.", (o, s) => o.InputShape = s)
        .Number("--max-gap", Seconds, "A longer pause is missing data. Default: ten intervals.", (o, s) => o.MaxGap = s)
        .Integer("--median", "STEPS", "Median-filter the output over this odd width.", (o, n) => o.Median = n)
        .Flag("--per-kg", "Divide the output by the subject's mass.", o => o.PerKg = true)
        .Number("--mass", "KG", "Divide the output by this mass.", (o, kg) => o.Mass = kg)
        .Add(Greek("--scale", "--c", "The kernel's factor."), (o, x) => o.Scale = x)
        .Add(Greek("--correlation", "--rho", "Of the dc kernel. Default: tuned."), (o, x) => o.Correlation = x)
        .Number("--gamma", "X", "The quadratic penalty's weight. Default: tuned.", (o, x) => o.Gamma = x)
        .Number("--alpha", "X", "The L1 penalty's weight. Default: from the data.", (o, x) => o.Alpha = x);

    /// <summary>An option that also answers to its symbol in the papers.</summary>
    private static Option<double> Greek(string name, string symbol, string description) =>
        new(name, symbol) { HelpName = "X", Description = description };
}

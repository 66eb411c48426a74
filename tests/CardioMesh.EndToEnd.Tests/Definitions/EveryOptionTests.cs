using CardioMesh.Analyses;
using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Results;
using CardioMesh.Prediction.Models;
using CardioMesh.V1;
using CsCheck;
using static System.StringComparison;

namespace CardioMesh.EndToEnd.Tests.Definitions;

/// <summary>No option is ignored in silence.</summary>
public sealed class EveryOptionTests
{
    public static TheoryData<string, string> Options =>
    [
        .. from analysis in AnalysisCatalog.Default.All
           from option in analysis.Options.All
           select (analysis.Info.Name, option.Name),
    ];

    [Fact]
    public void Every_field_of_an_analysis_is_one_of_its_options() =>
        Assert.All(Analysis.Descriptor.Fields.InDeclarationOrder(), kind => Assert.Equal(
            kind.MessageType.Fields.InDeclarationOrder().Select(field => field.Name).Order(),
            Find(kind.Name).Options.All.Select(option => option.Name).Order()));

    [Theory, MemberData(nameof(Options))]
    public async Task An_option_by_itself_changes_the_answer_or_is_named_in_a_warning(string name, string field)
    {
        var example = Example(name, field);
        string[] data = [.. example.Where(other => other.StartsWith('@'))];

        var (without, _) = await RunAsync(name, data);
        var (with, warnings) = await RunAsync(name, [example[0], .. data]);

        Assert.NotEqual(with != without, warnings.Any(warning => warning.StartsWith(Ignored(field), Ordinal)));
    }

    [Theory, MemberData(nameof(Options))]
    public async Task An_option_changes_the_answer_where_it_applies(string name, string field)
    {
        var example = Example(name, field);

        var (without, _) = await RunAsync(name, example[1..]);
        var (with, warnings) = await RunAsync(name, example);

        Assert.StartsWith("{", with);
        Assert.NotEqual(without, with);
        Assert.DoesNotContain(warnings, warning => warning.StartsWith(Ignored(field), Ordinal));
    }

    [Theory, MemberData(nameof(Options))]
    public void Any_text_gives_a_value_or_a_refusal_of_that_option(string name, string field)
    {
        var options = Find(name).Options;
        string[] pieces = ["1", "-", "2.5", ",", ":", "e", "1e400", "NaN", " ", "300", "on", "`", "9999999999"];
        var texts = Gen.Int[0, pieces.Length - 1].Array[0, 5]
            .Select(picks => string.Concat(picks.Select(i => pieces[i])));

        texts.Sample(
            text =>
            {
                var failure = Record.Exception(() => options.Validate(options.Parse(
                    option => option.Name == field && option.ReadFile is null ? text : null)));
                Assert.True(failure is null or RefusalException { Field: not null }, $"{failure}");
            },
            seed: "0000000000a1",
            iter: 200,
            threads: 1);
    }

    private static string Ignored(string field) => $"`{field}` was ignored";

    private static IAnalysisDefinition Find(string name) =>
        AnalysisCatalog.Default.All.Single(analysis => analysis.Info.Name == name);

    private static string[] Example(string name, string field) =>
        OptionExamples.Of[name].Values.Single(value => value.StartsWith($"{field}=", Ordinal)).Split(' ');

    /// <returns>The refusal, or the response without what merely repeats the options.</returns>
    private static async Task<(string Answer, IList<string> Warnings)> RunAsync(string name, params string[] given)
    {
        var (analysis, examples) = (Find(name), OptionExamples.Of[name]);
        var typed = given.Concat(examples.Always.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Select(text => text.TrimStart('@').Split('=')).ToLookup(pair => pair[0], pair => pair[1]);
        var options = analysis.Options.Parse(one => one.ReadFile is null ? typed[one.Name].FirstOrDefault() : null);
        if (typed["model_file"].FirstOrDefault() is { } builtIn)
        {
            ((PredictionOptions)options).ModelFile = BuiltInModels.Find(builtIn).ToMessage().Contents;
        }

        try
        {
            var call = new AnalysisCall(new LocalInvoker(Limits.Default), Limits.Default, default);
            var result = await analysis.CallAsync(
                analysis.ToRule(options, Trigger.RecordingClosed, Limits.Default).Analysis, examples.Signals(), call);
            var response = ResultFields.OutcomeOf(result);
            List<string> warnings = [.. ResultFields.Warnings(response)];
            foreach (var echo in new[] { "options", "warnings", "quality", "provenance", "state" })
            {
                response.Descriptor.FindFieldByName(echo)?.Accessor.Clear(response);
            }

            return ($"{response}", warnings);
        }
        catch (RefusalException refusal)
        {
            return (refusal.Message, []);
        }
    }
}

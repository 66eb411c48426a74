using System.CommandLine;
using CardioMesh.Cli.Studies;
using CardioMesh.Core.Cohorts;

namespace CardioMesh.Cli.Cohorts;

/// <summary>The command-line spelling of <see cref="V1.CohortOptions"/>.</summary>
internal sealed class QuestionOptions
{
    private readonly Option<string[]> fields = new("--field")
    {
        Description = "What to describe. Repeat it to compare fields within subjects.",
        HelpName = "FIELD",
        Required = true,
    };

    private readonly Option<string> by = new("--by")
    {
        Description = "Compare the independent groups that this label makes, such as site, group or sex.",
        HelpName = "LABEL",
    };

    private readonly Option<string> within = new("--within")
    {
        Description = "Compare conditions measured on the same subjects, such as recording. With --by, a mixed model.",
        HelpName = "LABEL",
    };

    private readonly Option<string[]> filters = new("--where")
    {
        Description = "Use only these values. Repeat a label to allow several, in the order that they are compared.",
        HelpName = "LABEL=VALUE",
    };

    private readonly NumberOption against = new("--against", "VALUE", min: -1e50, max: 1e50)
    {
        Description = "What a single sample is tested against. Default: 0.",
    };

    private readonly Option<string[]> covariates = new("--covariate")
    {
        Description = "Adjust a mixed model for this, such as site or age. It can be repeated.",
        HelpName = "LABEL",
    };

    private readonly Option<bool> shrink = new("--shrink")
    {
        Description = "Also list each subject's value drawn towards the others by its own standard error.",
    };

    public IEnumerable<Option> All => [fields, by, within, covariates, filters, against, shrink];

    public CohortQuestion Read(ParseResult parsed) => new(new()
    {
        Fields = { parsed.GetRequiredValue(fields) },
        By = parsed.GetValue(by) ?? "",
        Within = parsed.GetValue(within) ?? "",
        Filters = { parsed.GetValue(filters) ?? [] },
        Against = parsed.GetValue(against) ?? 0,
        Covariates = { parsed.GetValue(covariates) ?? [] },
        Shrink = parsed.GetValue(shrink),
    });
}

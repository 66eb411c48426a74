using System.CommandLine;
using CardioMesh.Core;

namespace CardioMesh.Cli.Studies;

/// <summary>The id of a study, subject, recording, site, source or rule.</summary>
internal sealed class IdOption : Option<string?>
{
    public IdOption(string name, string description)
        : base(name)
    {
        Description = description;
        HelpName = "ID";
        CustomParser = argument =>
        {
            try
            {
                return ResourceName.CheckId(argument.Tokens[0].Value, name);
            }
            catch (RefusalException invalid)
            {
                argument.AddError(invalid.Message);
                return null;
            }
        };
    }
}

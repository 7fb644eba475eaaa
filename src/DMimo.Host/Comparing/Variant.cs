namespace DMimo.Host;

/// <summary>One of the things that are compared.</summary>
/// <param name="Name">What tells it from the others.</param>
/// <param name="Draft">Its profile.</param>
internal sealed record Variant(string Name, ProfileDraft Draft)
{
    /// <summary>A variant for each value in <c>key=a,b</c>. A stage's name as the key chooses its plugin.</summary>
    public IEnumerable<Variant> Vary(string assignment, string place)
    {
        if (assignment.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } key, var list]
            || YamlReader.Parse($"[{list}]", _ => place, Environment.CurrentDirectory) is not Sequence { Items: [_, ..] values })
        {
            throw new InputException(place, "this is not of the form key=a,b", "Write it like tracker=gm-phd,kalman or extraction.max_paths=2,4,8.");
        }

        bool isStage = Stage.All.Any(stage => stage != Stage.Sink && stage.Section == key);
        return values.Select(value => new Variant($"{Name} {key}={TextOf(value)}".TrimStart(), Draft.With(isStage && value is Scalar ? $"{key}.plugin" : key, value)));
    }

    private static string TextOf(Node node) => node switch
    {
        Sequence list => $"[{string.Join(", ", list.Items.Select(TextOf))}]",
        Mapping keys => $"{{{string.Join(", ", keys.Entries.Select(entry => $"{entry.Key}: {TextOf(entry.Value)}"))}}}",
        _ => ((Scalar)node).Text ?? "null",
    };
}

using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Text.RegularExpressions;
using System.Xml.Linq;

/// <summary>The build task of PublicDocs.targets. It knows a member by its full name and its number of parameters.</summary>
public sealed class KeepPublicDocs : Microsoft.Build.Utilities.Task
{
    public string DocFile { get; set; } = "";

    public string ApiFolder { get; set; } = "";

    public override bool Execute()
    {
        if (!File.Exists(DocFile))
            return true;
        var listed = new HashSet<string>(Directory.GetFiles(ApiFolder, "PublicAPI.*.txt").SelectMany(File.ReadLines).Select(KeyOfListed));
        XDocument docs = XDocument.Load(DocFile);
        List<XElement> hidden = docs.Descendants("member").Where(member => !listed.Contains(KeyOfDocumented(member))).ToList();
        if (hidden.Count == 0)
            return true;
        hidden.Remove();
        docs.Save(DocFile);
        return true;
    }

    // Such as "static DMimo.Vec3.operator +(DMimo.Vec3 a, DMimo.Vec3 b) -> DMimo.Vec3".
    private static string KeyOfListed(string line)
    {
        string member = Regex.Replace(line, @"^([~a-z]+ )+| -> .*| = [^,()]*(?= -> )", "");
        member = Regex.Replace(member, @"\.(get|set|init)$", "");
        member = Regex.Replace(member, @"\.(implicit |explicit )?operator [^(]*", ".op");
        member = Regex.Replace(member, @"\.this\[(.*)\]$", ".Item($1)");
        member = Regex.Replace(Flattened(member, "<[^<>]*>"), @"\b(\w+)\.\1\(", "$1.#ctor(");
        return KeyOf(member);
    }

    // Such as "M:DMimo.Vec3.op_Addition(DMimo.Vec3,DMimo.Vec3)".
    private static string KeyOfDocumented(XElement entry)
    {
        string member = Regex.Replace(entry.Attribute("name").Value.Substring(2), @"`+[0-9]+(?=[.(]|$)(?<!\(.*)|~.*", "");
        return KeyOf(Flattened(Regex.Replace(member, @"\.op_\w+", ".op"), "{[^{}]*}"));
    }

    private static string KeyOf(string member)
    {
        int open = member.IndexOf('(');
        if (open < 0)
            return member + "/0";
        string parameters = Flattened(member.Substring(open + 1, member.Length - open - 2), @"\([^()]*\)|\[[^\[\]]*\]");
        return member.Substring(0, open) + "/" + (parameters.Length == 0 ? 0 : parameters.Split(',').Length);
    }

    private static string Flattened(string text, string innermostBrackets) =>
        Regex.IsMatch(text, innermostBrackets) ? Flattened(Regex.Replace(text, innermostBrackets, ""), innermostBrackets) : text;
}

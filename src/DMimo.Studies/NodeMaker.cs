using System.Globalization;
using DMimo.Host;

namespace DMimo.Studies;

/// <summary>Makes profile values that were computed rather than typed.</summary>
internal sealed class NodeMaker(Node near)
{
    public Scalar Text(string text) => new(near.Place, near.Folder, text);

    public Scalar Number(double value, string format) => Text(value.ToString(format, CultureInfo.InvariantCulture) is var text && text == "-0" ? "0" : text);

    public Sequence List(IEnumerable<Node> items) => new(near.Place, near.Folder, [.. items]);

    public Sequence Numbers(IEnumerable<double> values, string format) => List(values.Select(value => Number(value, format)));

    public Sequence Vector(Vec3 vector, string format) => Numbers([vector.X, vector.Y, vector.Z], format);

    public Mapping Section(params IEnumerable<(string Key, Node Value)> entries) => new(near.Place, near.Folder, [.. entries.Select(entry => new Entry(entry.Key, near.Place, entry.Value))]);

    public Mapping Orientation(Vec3 degrees) => Section(("yaw", Number(degrees.X, "0.###")), ("pitch", Number(degrees.Y, "0.###")), ("roll", Number(degrees.Z, "0.###")));
}
